package dev.lanewise.cli.generate;

import dev.lanewise.cli.bind.Place;
import dev.lanewise.cli.bind.ShaderInterface;
import dev.lanewise.cli.data.Member;
import dev.lanewise.cli.data.Slots;
import dev.lanewise.inputs.InputFlow;
import dev.lanewise.inputs.Source;
import dev.lanewise.lower.Resource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A buffer or an image that needs contents.
 *
 * @param target as an option names it
 * @param resource null for a buffer that only an address leads to
 * @param parameters the numbers before its runtime array that the shader reads and does not change
 * @param pointers as {@code NAME=address:BUFFER}
 */
record Blank(
        String target,
        @Nullable Resource resource,
        Slots slots,
        boolean image,
        List<Parameter> parameters,
        List<String> pointers) {
    /** Returns the contents of a buffer with this many elements. */
    String buffer(ShaderInterface shader, long elements, Indices indices) {
        String count = Member.of(slots).runtimeArray() == null ? "" : ":" + elements;
        if (isCleared(shader)) {
            return "zeros" + count;
        }
        List<Source> contents = views(shader).stream()
                .flatMap(view -> shader.sources(view).stream())
                .filter(source -> source.kind() == Source.Kind.CONTENTS
                        || (source.kind() == Source.Kind.SCALAR
                                && parameters.stream()
                                        .noneMatch(
                                                parameter -> parameter.reads().contains(source))))
                .toList();
        boolean floats = slots.type() != null && slots.type().isFloat();
        boolean steers = contents.stream()
                .anyMatch(source -> source.isUsedAs(Source.Use.INDEX) || source.isUsedAs(Source.Use.LOOP_BOUND));
        int low = contents.stream().anyMatch(source -> source.isUsedAs(Source.Use.DIVISOR)) ? 1 : 0;
        int high = contents.stream().anyMatch(source -> source.isUsedAs(Source.Use.SHIFT)) ? 15 : Integer.MAX_VALUE;
        if (steers && indices.generator != null) {
            return indices.generator + count;
        }
        high = Math.min(high, steers ? indices.high : Integer.MAX_VALUE);
        if (floats || (low == 0 && high == Integer.MAX_VALUE)) {
            return "varied" + count;
        }
        return "varied" + (count.isEmpty() ? ":1" : count) + ":" + Math.min(low, high) + ".."
                + Math.min(high, Indices.WIDE.high);
    }

    /** Returns all that the shader declares at this binding; or a null for memory behind pointers. */
    List<@Nullable Resource> views(ShaderInterface shader) {
        return resource == null
                ? Collections.singletonList(null)
                : new ArrayList<>(shader.at(new Place(resource.set(), resource.binding(), 0)));
    }

    /** Counters, flags and locks start at zero, and so does what is only written. */
    boolean isCleared(ShaderInterface shader) {
        Set<InputFlow.Access> accesses = EnumSet.noneOf(InputFlow.Access.class);
        views(shader).forEach(view -> accesses.addAll(shader.accesses(view)));
        return (resource != null && accesses.contains(InputFlow.Access.SYNCHRONIZE))
                || !accesses.contains(InputFlow.Access.READ);
    }

    /** What to put in buffers whose values serve as indices or loop bounds, from the most varied to the safest. */
    enum Indices {
        WIDE(null, 255),
        NARROW(null, 15),
        FEW(null, 3),
        ASCENDING("range", 0),
        TWO(null, 1),
        ZERO("zeros", 0),
        /** What ends a linked list. */
        MINUS_ONE(null, -1);

        private final @Nullable String generator;
        private final int high;

        Indices(@Nullable String generator, int high) {
            this.generator = generator;
            this.high = high;
        }
    }
}
