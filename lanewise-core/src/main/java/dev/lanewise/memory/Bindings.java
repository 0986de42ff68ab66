package dev.lanewise.memory;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything that a dispatch or draw can reach. Not changed while one runs. */
public final class Bindings {
    private final Map<Long, List<Descriptor>> descriptors = new HashMap<>();
    private AddressSpace addresses = new AddressSpace();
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

    /** Returns the same bindings, to which more can be added. */
    public Bindings copy() {
        Bindings copy = new Bindings().addresses(addresses).robust(robustBuffers, robustImages);
        copy.descriptors.putAll(descriptors);
        copy.pushConstants = pushConstants;
        return copy;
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

    /** Returns a buffer's device address, and gives it one if it has none. */
    public long addressOf(Storage storage) {
        for (AddressSpace.Page page : addresses.buffers()) {
            if (page.range().storage() == storage) {
                return page.buffer();
            }
        }
        return addresses.map(BufferRange.of(storage), 0);
    }

    /** Uses the addresses of a device that outlives these bindings. */
    public Bindings addresses(AddressSpace ofDevice) {
        addresses = ofDevice;
        return this;
    }

    public AddressSpace addresses() {
        return addresses;
    }

    private static long key(int set, int binding) {
        return ((long) set << 32) | Integer.toUnsignedLong(binding);
    }
}
