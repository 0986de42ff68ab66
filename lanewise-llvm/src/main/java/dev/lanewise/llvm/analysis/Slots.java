package dev.lanewise.llvm.analysis;

import dev.lanewise.backend.FrameLayout;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Lays out a frame. Per-lane values share places where their lifetimes allow, so that they stay in the cache. */
public final class Slots {
    /** How a value is kept. */
    public enum Kind {
        SCALAR,
        /** An array over all lanes, or a mask: what the engine can read. */
        COLUMN,
        /** Beside the other values of the same vector, where a chunk finds them on few cache lines. */
        ROW
    }

    /** The offset of a row's value counts from the row's start. */
    public record Slot(Kind kind, int offset, Type type) {
        public FrameLayout.Slot forEngine() {
            return new FrameLayout.Slot(offset, type, kind != Kind.SCALAR);
        }
    }

    private record Lease(Slot slot, int end) {}

    private final int capacity;
    private final int width;
    private final Map<Value, Slot> slots = new HashMap<>();
    private final Map<Input, Slot> inputs = new LinkedHashMap<>();
    private int bytes = FrameLayout.HEADER_BYTES;
    private int rowBytes;

    Slots(Lifetimes lifetimes, Partition partition, int capacity, int width) {
        this.capacity = capacity;
        this.width = width;
        List<Lifetimes.Lifetime> ordered = new ArrayList<>(lifetimes.stored());
        ordered.sort(Comparator.comparingInt(lifetime -> lifetime.start));
        PriorityQueue<Lease> leases = new PriorityQueue<>(Comparator.comparingInt(Lease::end));
        Map<Integer, Deque<Slot>> free = new HashMap<>();
        for (Lifetimes.Lifetime lifetime : ordered) {
            while (!leases.isEmpty() && leases.element().end() < lifetime.start) {
                Slot slot = leases.remove().slot();
                free.computeIfAbsent(key(slot.kind(), slot.type()), _ -> new ArrayDeque<>())
                        .push(slot);
            }
            Temp temp = lifetime.temp;
            Kind kind = !partition.perLane(temp)
                    ? Kind.SCALAR
                    : lifetime.forEngine || temp.type() == Type.BOOL ? Kind.COLUMN : Kind.ROW;
            Input input = lifetime.input;
            if (input != null) {
                slots.put(temp, inputs.computeIfAbsent(input, _ -> allocate(kind, temp.type())));
                continue;
            }
            Deque<Slot> spare = free.get(key(kind, temp.type()));
            Slot slot = spare == null || spare.isEmpty()
                    ? allocate(kind, temp.type())
                    : new Slot(kind, spare.pop().offset(), temp.type());
            slots.put(temp, slot);
            if (kind != Kind.SCALAR) {
                leases.add(new Lease(slot, lifetime.end));
            }
        }
    }

    private static int key(Kind kind, Type type) {
        return 16 * kind.ordinal() + (type == Type.BOOL ? 0 : type.width());
    }

    /** Returns where a value is kept, or null if it never leaves its region's registers. */
    public @Nullable Slot of(Value value) {
        return slots.get(value);
    }

    public Map<Input, Slot> inputs() {
        return inputs;
    }

    /** Returns a new place for a value. Rows cannot be added to once code has been emitted. */
    public Slot allocate(Kind kind, Type type) {
        int offset = switch (kind) {
            case SCALAR -> reserve(8, 8);
            // The extra line keeps columns out of each other's cache sets.
            case COLUMN -> type == Type.BOOL ? mask() : reserve(capacity * type.width() + 64, 64);
            case ROW -> {
                rowBytes += width * type.width();
                yield rowBytes - width * type.width();
            }
        };
        return new Slot(kind, offset, type);
    }

    public int mask() {
        return reserve(capacity / 8, Math.min(64, Integer.lowestOneBit(capacity / 8)));
    }

    /** Returns the offset of so many new bytes. */
    public int reserve(int size, int alignment) {
        int offset = (bytes + alignment - 1) & -alignment;
        bytes = Math.addExact(offset, size);
        return offset;
    }

    /** Returns the bytes that the values of one vector take. */
    public int rowBytes() {
        return rowBytes;
    }

    public int bytes() {
        return bytes;
    }
}
