package dev.lanewise.cli.data;

import dev.lanewise.ir.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The scalars of a block, numbered in the order of their declaration. Padding has no number. */
public final class Slots {
    /** The count of what ends in a runtime array. */
    static final long ENDLESS = 1L << 40;

    /** For a buffer that the shader does not use. Nothing is converted to it. */
    public static final Slots UNDECLARED = arrayOf(NumberType.F32);

    /** Where one scalar lies. */
    record Slot(long offset, NumberType type) {
        long end() {
            return offset + type.bytes();
        }
    }

    private final Shape shape;
    private final List<Slots> parts = new ArrayList<>();
    private final long[] starts;
    private final long count;
    private @Nullable NumberType type;

    private Slots(Shape shape, Map<Shape, Slots> known) {
        this.shape = shape;
        if (shape instanceof Shape.Struct struct) {
            for (Shape.Member member : struct.members()) {
                parts.add(of(member.shape(), known));
            }
        } else if (shape instanceof Shape.Sequence sequence) {
            parts.add(of(sequence.element(), known));
        }
        starts = new long[parts.size()];
        long total = 0;
        for (int n = 0; n < starts.length; n++) {
            starts[n] = total;
            total += parts.get(n).count;
            type = n == 0 || type == parts.get(n).type ? parts.get(n).type : null;
        }
        if (shape instanceof Shape.Scalar scalar) {
            type = NumberType.of(scalar);
            total = 1;
        } else if (shape instanceof Shape.Sequence sequence && total > 0) {
            total = sequence.length() == 0 ? ENDLESS : (long) Math.min(ENDLESS, (double) total * sequence.length());
        }
        count = Math.min(ENDLESS, total);
    }

    public static Slots of(Shape shape) {
        return of(shape, new IdentityHashMap<>());
    }

    /** Returns the slots of a packed array of any length. */
    public static Slots arrayOf(NumberType type) {

        return of(new Shape.Sequence(Shape.Form.ARRAY, type.scalar(), 0, type.bytes()));
    }

    private static Slots of(Shape shape, Map<Shape, Slots> known) {
        Slots slots = known.get(shape);
        if (slots == null) {
            slots = new Slots(shape, known);
            known.put(shape, slots);
        }
        return slots;
    }

    public Shape shape() {
        return shape;
    }

    public long count() {
        return count;
    }

    /** Returns a struct's members, or a sequence's element. */
    List<Slots> parts() {
        return parts;
    }

    /** Returns the type that all scalars have, or null if they differ. */
    public @Nullable NumberType type() {
        return type;
    }

    /** Returns the scalar with a number below {@link #count}. */
    Slot at(long index) {
        long offset = 0;
        long rest = index;
        Slots slots = this;
        while (!slots.parts.isEmpty()) {
            int part = 0;
            if (slots.shape instanceof Shape.Struct struct) {
                part = slots.memberAt(rest);
                offset += struct.members().get(part).offset();
                rest -= slots.starts[part];
            } else if (slots.shape instanceof Shape.Sequence sequence) {
                offset += rest / slots.parts.getFirst().count * sequence.stride();
                rest %= slots.parts.getFirst().count;
            }
            slots = slots.parts.get(part);
        }
        return new Slot(offset, slots.type == null ? NumberType.U32 : slots.type);
    }

    private int memberAt(long index) {
        int found = Arrays.binarySearch(starts, index);
        int member = found < 0 ? -found - 2 : found;
        while (parts.get(member).count == 0) {
            member++;
        }
        return member;
    }

    /** Returns the element of the array that is the whole block, or null if the block holds anything else. */
    @Nullable
    Slots row() {
        if (shape instanceof Shape.Sequence sequence) {
            return sequence.form() == Shape.Form.ARRAY ? parts.getFirst() : null;
        }
        return parts.size() == 1 ? parts.getFirst().row() : null;
    }

    /** Returns how many scalars, from the first on, lie within a buffer of this size. */
    long within(int size) {
        long fitting = 0;
        while (fitting < Math.min(count, size) && at(fitting).end() <= size) {
            fitting++;
        }
        return fitting;
    }

    /** Returns the bytes that the first scalars take, with the padding after them if they end an array's element. */
    long bytesOf(long scalars) {
        if (scalars == 0) {
            return 0;
        } else if (shape instanceof Shape.Struct struct) {
            long end = 0;
            for (int n = 0; n < starts.length && starts[n] < scalars; n++) {
                Slots member = parts.get(n);
                long bytes = member.bytesOf(Math.min(member.count, scalars - starts[n]));
                end = Math.max(end, struct.members().get(n).offset() + bytes);
            }
            return end;
        } else if (shape instanceof Shape.Sequence sequence) {
            Slots element = parts.getFirst();
            long last = (scalars - 1) / element.count;
            long rest = scalars - last * element.count;
            long whole = last == 0 ? 0 : (last - 1) * sequence.stride() + element.bytesOf(element.count);
            long end = Math.max(whole, last * sequence.stride() + element.bytesOf(rest));
            boolean padded = sequence.form() == Shape.Form.ARRAY && rest == element.count;
            return padded ? Math.max(end, (last + 1) * sequence.stride()) : end;
        }
        return at(0).end();
    }
}
