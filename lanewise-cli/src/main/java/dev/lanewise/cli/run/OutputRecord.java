package dev.lanewise.cli.run;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInClipDistance;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInCullDistance;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLayer;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPointSize;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPosition;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPrimitiveId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPrimitiveShadingRateKHR;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInViewportIndex;

import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Port;
import dev.lanewise.spirv.Names;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The outputs of one vertex or primitive of a mesh shader, as the words of a record with a member for each. */
record OutputRecord(List<Port> ports) {
    /** Leaves out the cull flag, which a meshlet has by itself, and the built-ins of extensions that are not supported. */
    OutputRecord {
        ports = ports.stream()
                .filter(port -> switch (port.slot().builtIn()) {
                    case Port.Slot.NONE,
                            SpvBuiltInPosition,
                            SpvBuiltInPointSize,
                            SpvBuiltInClipDistance,
                            SpvBuiltInCullDistance,
                            SpvBuiltInPrimitiveId,
                            SpvBuiltInLayer,
                            SpvBuiltInViewportIndex,
                            SpvBuiltInPrimitiveShadingRateKHR -> true;
                    default -> false;
                })
                .toList();
    }

    /** Returns the first word of the position, or -1. */
    int position() {
        return ports.stream().map(port -> port.slot().builtIn()).toList().indexOf(SpvBuiltInPosition);
    }

    /** Returns the record's shape. A built-in other than the position is left out unless a word of it is {@code used}. */
    Shape.Struct shape(IntPredicate used) {
        List<Shape.Member> members = new ArrayList<>();
        Set<String> names = new HashSet<>();
        int end;
        for (int start = 0; start < ports.size(); start = end) {
            Port first = ports.get(start);
            end = start + 1;
            while (end < ports.size() && continues(first, ports.get(end))) {
                end++;
            }
            Port.Slot slot = first.slot();
            if (!slot.isBuiltIn()
                    || start == position()
                    || IntStream.range(start, end).anyMatch(used)) {
                String name = slot.isBuiltIn() ? Names.BUILT_IN.of(slot.builtIn()) : first.name();
                name = names.add(name) ? name : name + "@" + slot.location() + "." + slot.component();
                members.add(new Shape.Member(name, 4 * start, member(first.scalar(), end - start)));
            }
        }
        return new Shape.Struct("", members);
    }

    private static boolean continues(Port first, Port next) {
        return first.memory() == next.memory()
                && first.slot().builtIn() == next.slot().builtIn()
                && first.name().equals(next.name())
                && first.scalar().equals(next.scalar());
    }

    private static Shape member(Shape.Scalar declared, int words) {
        Shape.Scalar scalar = new Shape.Scalar(declared.numeric(), Math.max(32, declared.bits()));
        int length = 32 * words / scalar.bits();
        return length == 1
                ? scalar
                : new Shape.Sequence(
                        length <= 4 ? Shape.Form.VECTOR : Shape.Form.ARRAY, scalar, length, scalar.bits() / 8);
    }
}
