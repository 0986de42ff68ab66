package dev.lanewise.cli.data;

import dev.lanewise.ir.Shape;
import dev.lanewise.memory.Storage;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Blocks with the offsets that std430 gives them. */
final class Blocks {
    private static final Shape FLOAT = new Shape.Scalar(Shape.Numeric.FLOAT, 32);
    private static final Shape INT = new Shape.Scalar(Shape.Numeric.SIGNED, 32);

    static final Slots FLOATS = array(FLOAT, 4);
    static final Slots INTS = array(INT, 4);
    static final Slots VEC3S = array(new Shape.Sequence(Shape.Form.VECTOR, FLOAT, 3, 4), 16);

    /** An array of {@code struct { int id; float mass; }}. */
    static final Slots BODIES = array(
            new Shape.Struct("Body", List.of(new Shape.Member("id", 0, INT), new Shape.Member("mass", 4, FLOAT))), 8);

    private Blocks() {}

    private static Slots array(Shape element, int stride) {
        Shape array = new Shape.Sequence(Shape.Form.ARRAY, element, 0, stride);
        return Slots.of(new Shape.Struct("Block", List.of(new Shape.Member("data", 0, array))));
    }

    /** Returns the scalars, with a space between them. */
    static String values(Storage storage, Slots slots) {
        return LongStream.range(0, slots.within(storage.size()))
                .mapToObj(slots::at)
                .map(slot -> slot.type()
                        .format(storage.get((int) slot.offset(), slot.type().bytes())))
                .collect(Collectors.joining(" "));
    }
}
