package dev.lanewise.cli.map;

import java.util.List;

/** A subgroup's light colour, as a terminal's palette entry and in hexadecimal. */
record Tint(int ansi, String rgb) {
    /** Their number is prime, so that no grid of subgroups repeats them in step. */
    private static final List<Tint> ALL = List.of(
            new Tint(153, "afd7ff"),
            new Tint(223, "ffd7af"),
            new Tint(157, "afffaf"),
            new Tint(218, "ffafd7"),
            new Tint(229, "ffffaf"),
            new Tint(183, "d7afff"),
            new Tint(116, "87d7d7"),
            new Tint(216, "ffaf87"),
            new Tint(147, "afafff"),
            new Tint(187, "d7d7af"),
            new Tint(252, "d0d0d0"));

    static Tint of(int subgroup) {
        return ALL.get(subgroup % ALL.size());
    }
}
