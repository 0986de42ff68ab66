package dev.lanewise.backend;

import dev.lanewise.ir.Input;
import java.util.Map;
import java.util.Set;

/**
 * What is known of a plan's batches before any runs.
 *
 * @param capacity the most lanes in a batch: a multiple of 64 and of the subgroup size
 * @param workgroup {@link Workgroups#NONE} in a stage without workgroups
 * @param helpers whether lanes may be helper invocations, and if so whether they take part in subgroup operations
 * @param patterns the inputs whose values are known; each repeats its array from lane 0 on
 */
public record BatchShape(
        int capacity, int subgroupSize, Workgroups workgroup, HelperLanes helpers, Map<Input, int[]> patterns) {
    /** How helper invocations occur. */
    public enum HelperLanes {
        NONE,
        TAKE_PART,
        STAY_OUT
    }

    /**
     * How workgroups lie in a batch.
     *
     * @param lanes the lanes that one takes
     * @param usedLanes how many of those come before the empty ones at its end
     * @param dense whether no lane before those is empty
     * @param single whether a batch is one workgroup
     * @param uniformInputs the per-lane inputs that are the same throughout a workgroup
     * @param idInputs for each axis, the uniform input with the id of the batch's first workgroup
     */
    public record Workgroups(
            int lanes, int usedLanes, boolean dense, boolean single, Set<Input> uniformInputs, Input[] idInputs) {
        public static final Workgroups NONE = new Workgroups(0, 0, false, false, Set.of(), new Input[0]);
    }
}
