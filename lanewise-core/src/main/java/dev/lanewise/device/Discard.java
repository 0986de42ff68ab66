package dev.lanewise.device;

/** What {@code OpKill} does. */
public enum Discard {
    /** The invocation ends. */
    TERMINATE,
    /** The invocation goes on as a helper. */
    DEMOTE
}
