package dev.lanewise.driver.command;

import java.util.ArrayDeque;
import java.util.Deque;

/** The debug labels in effect on a queue. A region may span command buffers. */
public final class Labels {
    /** A program that never ends its regions keeps only the innermost. */
    private static final int MAX_DEPTH = 32;

    private final Deque<String> regions = new ArrayDeque<>();
    private String inserted = "";

    public void begin(String name) {
        if (regions.size() == MAX_DEPTH) {
            regions.removeFirst();
        }
        regions.addLast(name);
        inserted = "";
    }

    public void end() {
        regions.pollLast();
        inserted = "";
    }

    public void insert(String name) {
        inserted = name;
    }

    /** Returns the regions from the outermost, and then the last single label, as in "frame/blur"; or empty. */
    public String path() {
        return String.join("/", regions) + (regions.isEmpty() || inserted.isEmpty() ? "" : "/") + inserted;
    }
}
