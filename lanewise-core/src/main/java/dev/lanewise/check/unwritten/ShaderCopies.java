package dev.lanewise.check.unwritten;

import dev.lanewise.check.sync.QueueCommand;
import java.util.ArrayList;
import java.util.List;

/** The unwritten words that the running command's shaders have stored as they read them. Safe to share between threads. */
public final class ShaderCopies {
    /** Of a copy in more pieces, the rest counts as written. */
    private static final int MOST_PIECES = 1 << 12;

    private final UnwrittenMemory memory;
    private final List<UnwrittenMemory.Copy> copies = new ArrayList<>();

    public ShaderCopies(UnwrittenMemory memory) {
        this.memory = memory;
    }

    synchronized void add(long source, long target, long size) {
        if (size > 0 && copies.size() < MOST_PIECES) {
            copies.addAll(memory.copies(source, target, size));
        }
    }

    /** Makes the targets unwritten, after the command's writes have been noted. */
    public synchronized void arrive(QueueCommand copier) {
        if (!copies.isEmpty()) {
            memory.arrive(copies, copier);
            copies.clear();
        }
    }
}
