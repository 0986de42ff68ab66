package dev.lanewise.ir;

/** What the optimiser may do with an operation. */
public enum Effect {
    /** Depends on its operands alone: may be moved, shared or dropped. */
    PURE,
    /** Depends on memory or on which lanes are active: stays in place, but is dropped when its results are unused. */
    READS,
    /** Always runs, in place. */
    WRITES
}
