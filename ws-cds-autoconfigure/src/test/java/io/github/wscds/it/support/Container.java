package io.github.wscds.it.support;

/** The ways in which a connection can be carried. */
public enum Container {
    TOMCAT,
    JETTY,
    /** Jetty with its own WebSocket API hidden, standing in for a container that has only the standard one. */
    PORTABLE
}
