package dev.lanewise.mesh;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskNV;

import dev.lanewise.ir.Dim3;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.function.Supplier;

/** The limits of the device. Those on workgroup counts are the least that Vulkan allows, so that shaders stay portable. */
public final class MeshLimits {
    /** The most task or mesh workgroups along one axis, from a draw or from one task. */
    public static final int MAX_GROUP_COUNT = 65_535;

    /** The most task or mesh workgroups in all, from a draw or from one task. */
    public static final int MAX_GROUP_TOTAL = 1 << 22;

    /** The most vertices, and the most primitives, that a mesh shader may declare. */
    public static final int MAX_OUTPUTS = 4096;

    /** The most draws from one dispatch of a cluster culling shader. */
    public static final int MAX_CLUSTER_DRAWS = 1 << 19;

    /** Stands for the product of the counts, after the three axes. */
    private static final int TOTAL = 3;

    private MeshLimits() {}

    /** Refuses the counts of a draw whose first stage has this execution model. */
    static void requireDrawable(Dim3 count, int model, Location where) {
        boolean nv = model == SpvExecutionModelTaskNV || model == SpvExecutionModelMeshNV;
        if (nv && (count.y() != 1 || count.z() != 1)) {
            throw LanewiseException.input(where, "shaders of the NV extension have workgroups along X only");
        }
        int broken = broken(count);
        if (broken >= 0) {
            int first = model == SpvExecutionModelTaskEXT ? 7322 : 7326;
            throw new LanewiseException(tooMany("the draw has ", count, broken, where)
                    .withRule(
                            nv
                                    ? "VUID-vkCmdDrawMeshTasksNV-taskCount-02119"
                                    : "VUID-vkCmdDrawMeshTasksEXT-TaskEXT-0" + (first + broken)));
        }
    }

    /** Refuses the counts that a task emits. */
    static void requireLaunchable(Dim3 count, boolean nv, Supplier<String> task, Location where) {
        int broken = broken(count);
        if (broken >= 0) {
            Finding finding = tooMany(task.get() + " launches ", count, broken, where);
            throw new LanewiseException(
                    nv ? finding : finding.withRule("VUID-RuntimeSpirv-TaskEXT-0" + (7299 + broken)));
        }
    }

    /** Returns the first axis that is past its limit, {@link #TOTAL}, or -1. VUIDs are numbered in this order. */
    private static int broken(Dim3 count) {
        for (int axis = 0; axis < 3; axis++) {
            if (Integer.compareUnsigned(count.get(axis), MAX_GROUP_COUNT) > 0) {
                return axis;
            }
        }
        return count.volume() > MAX_GROUP_TOTAL ? TOTAL : -1;
    }

    private static Finding tooMany(String subject, Dim3 count, int broken, Location where) {
        String limit =
                broken == TOTAL ? MAX_GROUP_TOTAL + " in all" : MAX_GROUP_COUNT + " along " + "XYZ".charAt(broken);
        return Finding.error(
                Kind.INVALID,
                where,
                subject + Integer.toUnsignedString(count.x()) + " x " + Integer.toUnsignedString(count.y()) + " x "
                        + Integer.toUnsignedString(count.z()) + " workgroups, but a device need only allow " + limit);
    }
}
