package dev.lanewise.lower.memory;

import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Workgroup;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.Limits;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import java.util.ArrayList;
import java.util.List;

/** The memories of the program being built, held to the limits on their sizes. */
public final class Memories {
    private final Context context;
    private final List<Memory> all = new ArrayList<>();
    private long invocations = 1;
    private long privateBytes;
    private long workgroupBytes;
    private int deviceAddress = -1;

    public Memories(Context context) {
        this.context = context;
    }

    void setWorkgroup(Workgroup workgroup) {
        invocations = workgroup.size().volume();
    }

    public List<Memory> all() {
        return List.copyOf(all);
    }

    public Memory get(int index) {
        return all.get(index);
    }

    /** Adds a memory for the current instruction, and returns its index. */
    public int add(Memory.Space space, String name, Shape shape, long size) {
        if (all.size() >= Memory.indexOf(Memory.NULL)) {
            throw context.overLimit("the number of variables with calls inlined", Integer.toString(all.size()));
        }
        all.add(new Memory(space, name, shape, 0, context.builder().origin()));
        grow(all.size() - 1, shape, size);
        return all.size() - 1;
    }

    /** Makes a memory at least this large; it takes the shape if it grows. */
    void grow(int index, Shape shape, long size) {
        Memory memory = all.get(index);
        if (size <= memory.size()) {
            return;
        }
        // Lone scalars and vectors all end up as values, which the limit on operations bounds.
        if (memory.perInvocation() && size > 32 && !memory.name().isEmpty()) {
            privateBytes += size - memory.size();
        } else if (memory.perWorkgroup()) {
            workgroupBytes += size - memory.size();
        }
        requireLimits(size);
        all.set(index, new Memory(memory.space(), memory.name(), shape, (int) size, memory.origin()));
    }

    private void requireLimits(long size) {
        if (privateBytes > Limits.MAX_PRIVATE_BYTES) {
            throw over("private memory", privateBytes, Limits.MAX_PRIVATE_BYTES);
        }
        if (privateBytes * invocations > Limits.MAX_PRIVATE_BYTES_PER_WORKGROUP) {
            throw over(
                    "a workgroup's private memory", privateBytes * invocations, Limits.MAX_PRIVATE_BYTES_PER_WORKGROUP);
        }
        if (workgroupBytes > Limits.MAX_WORKGROUP_BYTES) {
            throw over("workgroup (shared) memory", workgroupBytes, Limits.MAX_WORKGROUP_BYTES);
        }
        if (size > Storage.MAX_BYTES) {
            throw over("a block", size, Storage.MAX_BYTES);
        }
    }

    private LanewiseException over(String subject, long bytes, int limit) {
        return context.overLimit(subject + " of " + bytes + " bytes", limit + " bytes");
    }

    /** Returns the index of the one memory that stands for all buffers reached by address. */
    int deviceAddress() {
        if (deviceAddress < 0) {
            deviceAddress = add(Memory.Simple.DEVICE_ADDRESS, "", TypeLayout.words(0), 0);
        }
        return deviceAddress;
    }

    /** Notes that a compiler's temporary passes a parameter, which may have no name. */
    public void passes(int index, String name, Origin parameter) {
        Memory old = all.get(index);
        all.set(
                index,
                new Memory(old.space(), name.isEmpty() ? old.name() : name, old.shape(), old.size(), parameter, true));
    }
}
