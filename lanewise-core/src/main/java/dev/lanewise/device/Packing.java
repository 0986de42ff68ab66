package dev.lanewise.device;

/** How fragment quads are packed into subgroups. */
public enum Packing {
    /** Quads fill each subgroup from lane 0, and may come from several primitives. */
    DENSE,
    /** A subgroup holds quads of one primitive only. */
    PRIMITIVE,
    /** Every other quad of lanes is empty, the first among them. */
    SPARSE
}
