package io.github.wscds.starter;

import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
class StarterApplication {}
