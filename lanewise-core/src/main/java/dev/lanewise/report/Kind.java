package dev.lanewise.report;

import java.util.Locale;

/** What a {@link Finding} is about. Later releases may add kinds. */
public enum Kind {
    /** A rule of Vulkan or SPIR-V is broken. */
    INVALID,
    /** A script's expectation does not hold. */
    EXPECTATION,
    /** A dispatch or draw ran out of time. */
    TIMEOUT,
    /** A file is unreadable or does not compile, or a call is wrong. */
    INPUT,
    /** Lanewise does not implement a feature. */
    UNSUPPORTED,
    /** Two accesses to the same memory, one of them a write, are not ordered. */
    DATA_RACE,
    /** Only some invocations reach a barrier. */
    BARRIER_DIVERGENCE,
    /** A value that was never written decides something. */
    UNINITIALIZED,
    /** An index lies outside its array or buffer. */
    OUT_OF_BOUNDS,
    /** A value read from an inactive lane decides something. */
    INACTIVE_LANE,
    /** Invocations wait without bound for others that need not run. */
    FORWARD_PROGRESS,
    /** The result depends on the subgroup size. */
    SUBGROUP_SIZE,
    /** The result depends on which invocation gets which lane. */
    LANE_LAYOUT,
    /** The result depends on subgroups being full. */
    PARTIAL_SUBGROUP,
    /** The result depends on what helper invocations do. */
    HELPER_INVOCATION,
    /** A derivative is taken where part of the quad has left. */
    DERIVATIVE,
    /** The result depends on the order in which workgroups and subgroups run. */
    SCHEDULING_ORDER,
    /** A result that the specification leaves undefined, such as that of a division by zero, is used. */
    UNDEFINED_ARITHMETIC,
    /** The result depends on what a GPU may do to floats, by more than rounding. */
    PRECISION,
    /** An operand differs between invocations where it must not, or without being declared to. */
    NON_UNIFORM,
    /** A declaration does not match what is bound or attached to it. */
    INTERFACE,
    /** Something is past a limit that some devices have. */
    DEVICE_LIMIT,
    /** Two commands touch the same memory, one of them writes, and no dependency orders them. */
    MISSING_BARRIER;

    /** Returns the name used in reports and on the command line, such as {@code data-race}. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
