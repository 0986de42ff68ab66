package dev.lanewise.driver.session;

import java.util.concurrent.ThreadFactory;

/** The threads on which the driver does its own work. */
public final class DriverThreads {
    /** Room for the most deeply nested shader that the limits allow. Untouched pages cost nothing. */
    private static final long STACK_BYTES = 256L << 20;

    private DriverThreads() {}

    /** Returns a maker of daemons, which do not keep a program that is itself a JVM from ending. */
    public static ThreadFactory named(String name) {
        return Thread.ofPlatform().name(name).daemon().stackSize(STACK_BYTES).factory();
    }
}
