package dev.lanewise.cli.generate;

import dev.lanewise.cli.data.Member;
import dev.lanewise.inputs.Source;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Shape;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * A number in a block that needs a value, and what its name and its uses say that it is.
 *
 * @param reads the places where the shader reads it
 */
record Parameter(Member member, Meaning meaning, List<Source> reads) {
    enum Meaning {
        /** How many items there are: it follows the dispatch. */
        COUNT,
        /** The distance between rows: no less than any count. */
        STRIDE,
        OFFSET,
        /** One of the constants that it is compared with. */
        MODE,
        /** A radius, a shift, a number of rounds, or anything that decides nothing. */
        SMALL,
        REAL
    }

    private static final Pattern OFFSET =
            Pattern.compile("(?i).*(offset|base|start|first|begin|pad|origin).*|.*(?:\\b|_)off");
    private static final Pattern STRIDE = Pattern.compile("(?i).*(stride|pitch).*|.*\\bld[a-z]?");
    private static final Pattern SMALL = Pattern.compile(
            "(?i).*(radius|iter|rounds|steps|kernel|taps|shift|bits|level|lod|mip|pass|stage|seed|frame|bounce|octave|samples).*");
    private static final Pattern EXTENT = Pattern.compile("(?i).*(resolution|size|width|height|count|extent|dim).*");
    private static final int SMALL_VALUE = 3;

    static Parameter of(Member scalar, List<Source> reads) {
        return new Parameter(scalar, meaning(scalar, reads), reads);
    }

    private static Meaning meaning(Member scalar, List<Source> reads) {
        String name = scalar.path();
        boolean limits = reads.stream().anyMatch(read -> !read.limits().isEmpty());
        boolean indexes = isUsedAs(reads, Source.Use.INDEX);
        boolean loops = isUsedAs(reads, Source.Use.LOOP_BOUND);
        if (Objects.requireNonNull(scalar.slots().type()).isFloat()) {
            return EXTENT.matcher(name).matches() && (limits || indexes) ? Meaning.COUNT : Meaning.REAL;
        } else if (OFFSET.matcher(name).matches()) {
            return Meaning.OFFSET;
        } else if (!limits
                && !loops
                && reads.stream().anyMatch(read -> !read.cases().isEmpty())) {
            return Meaning.MODE;
        } else if (STRIDE.matcher(name).matches()) {
            return Meaning.STRIDE;
        } else if (isUsedAs(reads, Source.Use.SHIFT)
                || (!limits && SMALL.matcher(name).matches())) {
            return Meaning.SMALL;
        }
        return limits || loops || indexes ? Meaning.COUNT : Meaning.SMALL;
    }

    private static boolean isUsedAs(List<Source> reads, Source.Use use) {
        return reads.stream().anyMatch(read -> read.isUsedAs(use));
    }

    /** Returns the values that a mode takes in turn. One that is tested for a single value also gets another. */
    List<Long> cases() {
        SortedSet<Long> cases = new TreeSet<>();
        boolean signed = member.shape() instanceof Shape.Scalar scalar && scalar.numeric() == Shape.Numeric.SIGNED;
        reads.forEach(read -> read.cases().forEach(value -> cases.add(signed ? value : value & 0xFFFF_FFFFL)));
        if (meaning != Meaning.MODE) {
            return List.of();
        } else if (cases.size() == 1) {
            cases.add(cases.first() == 0 ? 1L : 0L);
        }
        return List.copyOf(cases);
    }

    /**
     * Returns its value in one scenario.
     *
     * @param turn which of a mode's cases to take
     * @param most the largest count
     */
    String value(Extent extent, Dim3 workgroup, int turn, int most) {
        return switch (meaning) {
            case COUNT -> fitted(Math.min(most, count(extent)));
            case STRIDE ->
                fitted(Math.min(most, Extent.whole(extent.groups(), workgroup).count()));
            case OFFSET -> "0";
            case MODE -> cases().get(turn % cases().size()).toString();
            case SMALL -> Integer.toString(Math.min(most, SMALL_VALUE));
            // Neighbours differ, so that no vector is degenerate and no range is empty.
            case REAL -> Double.toString(0.25 * (1 + member.offset() / 4 % 5));
        };
    }

    private int count(Extent extent) {
        for (Source read : reads) {
            int axis = Extents.axisOf(read);
            if (axis >= 0) {
                return Extents.countsGroups(read)
                        ? extent.groups().get(axis)
                        : extent.items().get(axis);
            }
        }
        return extent.count();
    }

    private String fitted(int count) {
        int bits = ((Shape.Scalar) member.shape()).bits();
        return Integer.toString(bits >= Integer.SIZE ? count : Math.min(count, (1 << (bits - 1)) - 1));
    }
}
