package dev.lanewise.sweep.suspects;

import dev.lanewise.sweep.grid.Axis;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A kind of operation or built-in that differs between devices: how likely each axis's failures are its doing, and why. */
enum DeviceFeature {
    REDUCTION,
    SCAN,
    SHUFFLE,
    QUAD,
    BALLOT,
    FIRST,
    ELECT,
    SIZE,
    COUNT,
    ID,
    LANE,
    MASK,
    BARRIER,
    DERIVATIVE,
    DISCARD,
    OWN_ELEMENT,
    MATRIX_ACCESS;

    /** The features that an axis changes, each list with the most telling first. */
    record Ranking(List<DeviceFeature> direct, List<DeviceFeature> indirect) {}

    static Ranking rankingFor(Axis axis) {
        return switch (axis) {
            case SUBGROUP_SIZE ->
                new Ranking(
                        List.of(SHUFFLE, REDUCTION, SCAN, BALLOT),
                        List.of(FIRST, SIZE, COUNT, ID, LANE, MASK, BARRIER, ELECT, QUAD, OWN_ELEMENT));
            case LAYOUT ->
                new Ranking(
                        List.of(QUAD, SHUFFLE, SCAN, FIRST, REDUCTION, BALLOT),
                        List.of(ID, LANE, MASK, SIZE, ELECT, BARRIER, COUNT));
            case FILL ->
                new Ranking(
                        List.of(SIZE, SHUFFLE, BALLOT),
                        List.of(ID, COUNT, LANE, REDUCTION, SCAN, FIRST, MASK, BARRIER, ELECT, QUAD));
            case HELPERS ->
                new Ranking(
                        List.of(ELECT, FIRST, BALLOT, REDUCTION, SCAN, SHUFFLE), List.of(LANE, MASK, DISCARD, SIZE));
            case DISCARD ->
                new Ranking(
                        List.of(DERIVATIVE, QUAD, ELECT, REDUCTION, SCAN, BALLOT, FIRST, SHUFFLE),
                        List.of(DISCARD, LANE, MASK));
            case ARRANGEMENT -> new Ranking(List.of(OWN_ELEMENT), List.of(MATRIX_ACCESS, LANE));
            case PACKING ->
                new Ranking(List.of(FIRST, SHUFFLE, REDUCTION, SCAN, BALLOT), List.of(LANE, ELECT, MASK, QUAD, SIZE));
            case RECONVERGENCE -> new Ranking(List.of(FIRST, SHUFFLE, REDUCTION, SCAN, BALLOT, ELECT), List.of());
            default -> new Ranking(List.of(), List.of());
        };
    }

    /** Returns what follows the operation's name in a message. */
    String why(Axis axis) {
        String helpers = axis == Axis.HELPERS || axis == Axis.DISCARD ? amongHelpers() : null;
        if (helpers != null) {
            return helpers;
        }
        if (axis == Axis.RECONVERGENCE) {
            return "need not include the lanes that took another branch before it";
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
            case OWN_ELEMENT -> "is whichever element the device has given the invocation";
            case MATRIX_ACCESS -> "may touch an element from any invocation of the subgroup";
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
