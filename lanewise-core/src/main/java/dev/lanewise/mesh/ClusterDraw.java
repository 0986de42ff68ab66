package dev.lanewise.mesh;

import dev.lanewise.spirv.Huawei;
import java.util.Comparator;

/**
 * A draw that a cluster culling shader has emitted.
 *
 * @param workgroupIndex the workgroup's place in the grid, X varying fastest
 * @param invocation its {@code LocalInvocationIndex}
 * @param call how many draws the invocation had emitted before
 * @param values by the ordinals of the fields
 */
public record ClusterDraw(long workgroupIndex, int invocation, int call, boolean indexed, int[] values) {
    /** The order in which draws reach the rest of the pipeline. */
    static final Comparator<ClusterDraw> ORDER = Comparator.comparingLong(ClusterDraw::workgroupIndex)
            .thenComparingInt(ClusterDraw::call)
            .thenComparingInt(ClusterDraw::invocation);

    /** The output built-ins. */
    public enum Field {
        INDEX_COUNT(Huawei.BUILT_IN_INDEX_COUNT),
        VERTEX_COUNT(Huawei.BUILT_IN_VERTEX_COUNT),
        INSTANCE_COUNT(Huawei.BUILT_IN_INSTANCE_COUNT),
        FIRST_INDEX(Huawei.BUILT_IN_FIRST_INDEX),
        FIRST_VERTEX(Huawei.BUILT_IN_FIRST_VERTEX),
        VERTEX_OFFSET(Huawei.BUILT_IN_VERTEX_OFFSET),
        FIRST_INSTANCE(Huawei.BUILT_IN_FIRST_INSTANCE),
        CLUSTER_ID(Huawei.BUILT_IN_CLUSTER_ID),
        SHADING_RATE(Huawei.BUILT_IN_CLUSTER_SHADING_RATE);

        final int builtIn;

        Field(int builtIn) {
            this.builtIn = builtIn;
        }

        /** Returns whether an indexed draw, or one that is not, has this field. */
        public boolean isOf(boolean indexed) {
            return switch (this) {
                case INDEX_COUNT, FIRST_INDEX, VERTEX_OFFSET -> indexed;
                case VERTEX_COUNT, FIRST_VERTEX -> !indexed;
                default -> true;
            };
        }
    }

    /** Returns a field's value. Only the vertex offset is signed. */
    public long get(Field field) {
        int value = values[field.ordinal()];
        return field == Field.VERTEX_OFFSET ? value : Integer.toUnsignedLong(value);
    }
}
