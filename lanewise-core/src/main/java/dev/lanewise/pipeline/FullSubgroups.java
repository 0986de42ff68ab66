package dev.lanewise.pipeline;

import dev.lanewise.device.Device;
import dev.lanewise.device.Fill;
import dev.lanewise.ir.Program;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;

/** Cooperative matrices need every lane of a subgroup, so Vulkan has a workgroup's X size be a multiple of its size. */
public final class FullSubgroups {
    private FullSubgroups() {}

    /** Returns the device with full subgroups. Where only X breaks the rule there is a right result, and the checks report it. */
    static Device require(Device device, Program program) {
        if (program.workgroup().size().volume() % device.subgroupSize() != 0) {
            throw new LanewiseException(violation(program, device.subgroupSize()));
        }
        return device.withFill(Fill.FULL);
    }

    public static Finding violation(Program program, int subgroupSize) {
        return Finding.error(
                        Kind.PARTIAL_SUBGROUP,
                        program.origin().location(),
                        "cooperative matrices need full subgroups, but the workgroup's X size, "
                                + program.workgroup().size().x() + ", is no multiple of the subgroup size "
                                + subgroupSize)
                .withRule("VUID-VkPipelineShaderStageCreateInfo-module-08987")
                .withHelp(
                        "make local_size_x a multiple of the subgroup size, or have the pipeline require a size that divides it");
    }
}
