package dev.lanewise.memory;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything that a dispatch or draw can reach. Not changed while one runs. */
public final class Bindings {
    private final Map<Long, List<Descriptor>> descriptors = new HashMap<>();
    private final List<Storage> addressable = new ArrayList<>();
    private @Nullable Storage pushConstants;
    private boolean robustBuffers;
    private boolean robustImages;

    /** Binds the elements of a descriptor array, or one descriptor as a list of one. */
    public Bindings bind(int set, int binding, List<? extends Descriptor> elements) {
        descriptors.put(key(set, binding), List.copyOf(elements));
        return this;
    }

    public Bindings bind(int set, int binding, Storage storage) {
        return bind(set, binding, List.of(BufferRange.of(storage)));
    }

    /** Returns the elements at a binding: none where it is unbound. */
    public List<Descriptor> at(int set, int binding) {
        return descriptors.getOrDefault(key(set, binding), List.of());
    }

    /** Returns every element of every binding, in no order. */
    public List<Descriptor> all() {
        List<Descriptor> all = new ArrayList<>();
        descriptors.values().forEach(all::addAll);
        return all;
    }

    public Bindings push(Storage constants) {
        pushConstants = constants;
        return this;
    }

    public @Nullable Storage pushConstants() {
        return pushConstants;
    }

    /** Says whether the device makes accesses outside a bound buffer, and outside an image, harmless. */
    public Bindings robust(boolean buffers, boolean images) {
        robustBuffers = buffers;
        robustImages = images;
        return this;
    }

    public boolean robustBuffers() {
        return robustBuffers;
    }

    public boolean robustImages() {
        return robustImages;
    }

    /** Gives a buffer a device address: its place in {@link #addressable}, from 1, above a 32-bit byte offset. */
    public long addressOf(Storage storage) {
        if (!addressable.contains(storage)) {
            addressable.add(storage);
        }
        return (addressable.indexOf(storage) + 1L) << 32;
    }

    public List<Storage> addressable() {
        return Collections.unmodifiableList(addressable);
    }

    private static long key(int set, int binding) {
        return ((long) set << 32) | Integer.toUnsignedLong(binding);
    }
}
