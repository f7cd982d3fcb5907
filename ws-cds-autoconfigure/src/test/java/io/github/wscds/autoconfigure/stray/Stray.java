package io.github.wscds.autoconfigure.stray;

import io.github.wscds.annotation.WsEvent;

@WsEvent(path = "typo")
public record Stray() {}
