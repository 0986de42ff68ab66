package dev.lanewise.sweep;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A kind of thing in a shader that differs between devices: how likely each axis's failures are its doing, and why. */
enum Role {
    // Weights, in the order of AXES.
    REDUCTION(50, 50, 35, 55, 55, 50),
    SCAN(50, 60, 35, 55, 55, 50),
    SHUFFLE(52, 62, 60, 50, 50, 60),
    QUAD(20, 70, 20, 0, 80, 20),
    BALLOT(48, 48, 55, 60, 55, 45),
    FIRST(46, 55, 30, 70, 55, 65),
    ELECT(22, 30, 22, 80, 70, 30),
    SIZE(45, 35, 80, 10, 0, 20),
    COUNT(44, 10, 42, 0, 0, 0),
    ID(40, 46, 45, 0, 0, 0),
    LANE(30, 45, 40, 40, 20, 40),
    MASK(30, 44, 30, 20, 10, 30),
    BARRIER(25, 25, 25, 0, 0, 0),
    DERIVATIVE(0, 0, 0, 0, 90, 0),
    DISCARD(0, 0, 0, 15, 30, 0);

    private static final List<Axis> AXES =
            List.of(Axis.SUBGROUP_SIZE, Axis.LAYOUT, Axis.FILL, Axis.HELPERS, Axis.DISCARD, Axis.PACKING);

    @SuppressWarnings("ImmutableEnumChecker") // Never changed, and never handed out.
    private final int[] weights;

    Role(int... weights) {
        this.weights = weights;
    }

    int weight(Axis axis) {
        return AXES.contains(axis) ? weights[AXES.indexOf(axis)] : 0;
    }

    /** Returns what follows the operation's name in a message. */
    String why(Axis axis) {
        String helpers = axis == Axis.HELPERS || axis == Axis.DISCARD ? amongHelpers() : null;
        if (helpers != null) {
            return helpers;
        }
        return switch (this) {
            case REDUCTION, SCAN, BALLOT -> "covers the invocations that happen to share a subgroup";
            case SHUFFLE -> "reads another lane, which may hold any invocation or none";
            case QUAD -> "works on four consecutive lanes, which need not be a 2x2 block";
            case FIRST -> "reads the lowest active lane, which may hold any invocation";
            case ELECT -> "picks one invocation in every subgroup";
            case SIZE, COUNT, ID, LANE, MASK -> asBuiltIn(axis);
            case BARRIER -> "orders the invocations of one subgroup only";
            case DERIVATIVE -> "needs neighbours in the quad that may have been discarded";
            case DISCARD -> "may end the invocation, or keep it as a helper";
        };
    }

    private @Nullable String amongHelpers() {
        return switch (this) {
            case REDUCTION, SCAN, BALLOT -> "may or may not include helper invocations";
            case SHUFFLE, FIRST -> "may read a helper invocation's lane";
            case QUAD -> "reads a neighbour that may have been discarded";
            case ELECT -> "may pick a helper invocation, whose stores and atomics do nothing";
            default -> null;
        };
    }

    private String asBuiltIn(Axis axis) {
        if (axis == Axis.FILL && this == SIZE) {
            return "counts lanes, also those that hold no invocation";
        } else if (axis == Axis.FILL && this == LANE) {
            return "need not take every value below the subgroup size";
        }
        return axis == Axis.LAYOUT && this != SIZE && this != COUNT
                ? "need not follow the local invocation id"
                : "is the device's choice";
    }
}
