package dev.lanewise.cli.map;

import java.util.List;

/** A subgroup's light colour, as a terminal's palette entry and in hexadecimal. */
record SubgroupColour(int ansi, String rgb) {
    /** Their number is prime, so that no grid of subgroups repeats them in step. */
    private static final List<SubgroupColour> ALL = List.of(
            new SubgroupColour(153, "afd7ff"),
            new SubgroupColour(223, "ffd7af"),
            new SubgroupColour(157, "afffaf"),
            new SubgroupColour(218, "ffafd7"),
            new SubgroupColour(229, "ffffaf"),
            new SubgroupColour(183, "d7afff"),
            new SubgroupColour(116, "87d7d7"),
            new SubgroupColour(216, "ffaf87"),
            new SubgroupColour(147, "afafff"),
            new SubgroupColour(187, "d7d7af"),
            new SubgroupColour(252, "d0d0d0"));

    static SubgroupColour of(int subgroup) {
        return ALL.get(subgroup % ALL.size());
    }
}
