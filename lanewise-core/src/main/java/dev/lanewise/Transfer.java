package dev.lanewise;

import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The copies of a caller's memory that one run works on. */
final class Transfer {
    /** What a caller bound at one binding. */
    record Buffer(int set, int binding, List<MemorySegment> elements) {}

    private final List<Buffer> buffers;
    private final Location shader;
    private final List<Map.Entry<MemorySegment, Storage>> copies = new ArrayList<>();
    private final Bindings bindings = new Bindings();

    Transfer(List<Buffer> buffers, @Nullable MemorySegment pushConstants, Location shader) {
        this.buffers = buffers;
        this.shader = shader;
        for (Buffer buffer : buffers) {
            List<BufferRange> ranges = new ArrayList<>();
            for (MemorySegment element : buffer.elements()) {
                ranges.add(BufferRange.of(storageOf(element)));
            }
            bindings.bind(buffer.set(), buffer.binding(), ranges);
        }
        if (pushConstants != null) {
            bindings.push(copyOf(pushConstants));
        }
    }

    Bindings bindings() {
        return bindings;
    }

    /** Writes back the buffers that the shader may have changed. */
    void copyBack(List<Resource> used) {
        for (Buffer buffer : buffers) {
            boolean writable = false;
            for (Resource resource : used) {
                writable |= resource.set() == buffer.set()
                        && resource.binding() == buffer.binding()
                        && !resource.readOnly();
            }
            for (MemorySegment element : buffer.elements()) {
                if (writable && !element.isReadOnly()) {
                    storageOf(element).copyTo(element);
                }
            }
        }
    }

    /** Memory that is bound twice is copied once, so that the shader sees one buffer in both places. */
    private Storage storageOf(MemorySegment memory) {
        for (Map.Entry<MemorySegment, Storage> copy : copies) {
            MemorySegment known = copy.getKey();
            if (known.equals(memory) && known.byteSize() == memory.byteSize()) {
                return copy.getValue();
            } else if (known.asOverlappingSlice(memory).isPresent()) {
                throw LanewiseException.unsupported(shader, "two buffers that overlap in part");
            }
        }
        copies.add(Map.entry(memory, copyOf(memory)));
        return copies.getLast().getValue();
    }

    private Storage copyOf(MemorySegment memory) {
        if (memory.byteSize() > Storage.MAX_BYTES) {
            throw LanewiseException.input(
                    shader, "a buffer is over the limit of " + (Storage.MAX_BYTES >> 20) + " MiB");
        }
        Storage storage = new Storage((int) memory.byteSize());
        storage.copyFrom(memory);
        return storage;
    }
}
