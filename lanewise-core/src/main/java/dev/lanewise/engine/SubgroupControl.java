package dev.lanewise.engine;

import dev.lanewise.device.Device;
import dev.lanewise.device.Fill;
import dev.lanewise.ir.Workgroup;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import org.jspecify.annotations.Nullable;

/**
 * What a pipeline asks of its subgroups. It wins over the device's own choices.
 *
 * @param requiredSize the subgroup size, or 0 to leave it to the device
 * @param full whether every lane must hold an invocation
 * @param varying whether the device may pick any size that it supports
 */
public record SubgroupControl(int requiredSize, boolean full, boolean varying) {
    public static final SubgroupControl NONE = new SubgroupControl(0, false, false);

    private static final String STAGE_RULE = "VUID-VkPipelineShaderStageCreateInfo-";
    private static final String SIZE_RULE =
            "VUID-VkPipelineShaderStageRequiredSubgroupSizeCreateInfo-requiredSubgroupSize-";

    /** Returns the device as a stage sees it: with the size and fill that the pipeline and the module leave it. */
    public Device apply(Device device, Workgroup workgroup) {
        boolean quads = workgroup.derivatives() != Workgroup.Derivatives.NONE;
        int size = requiredSize != 0 ? requiredSize : Math.max(device.subgroupSize(), quads ? 4 : 1);
        boolean guaranteed =
                (full || workgroup.fullByDefault()) && workgroup.size().x() % size == 0;
        boolean halves = size >= (quads ? 8 : 2) && !guaranteed;
        return device.withSubgroupSize(size).withFill(halves ? device.fill() : Fill.FULL);
    }

    /**
     * Returns the valid-usage rule that creating the pipeline on this device would break, if any. Asking for full
     * subgroups in vain is only a warning: drivers run such a pipeline with partial ones, and the CTS relies on that.
     */
    public @Nullable Finding violation(Device device, Workgroup workgroup, Location location) {
        if (requiredSize != 0 && (requiredSize < 0 || Integer.bitCount(requiredSize) != 1)) {
            return broken(
                    location,
                    SIZE_RULE + "02760",
                    "the required subgroup size must be a power of two, not " + requiredSize);
        }
        if (requiredSize > Device.MAX_SUBGROUP_SIZE) {
            return broken(
                    location,
                    SIZE_RULE + "02762",
                    "the required subgroup size " + requiredSize + " is above the largest, 128");
        }
        if (requiredSize != 0 && varying) {
            return broken(
                    location,
                    STAGE_RULE + "pNext-02754",
                    "a pipeline cannot both require a subgroup size and let it vary");
        }
        int size = apply(device, workgroup).subgroupSize();
        if (full && workgroup.size().x() % size != 0) {
            String rule = requiredSize != 0 ? "pNext-02757" : varying ? "flags-02758" : "flags-02759";
            return Finding.of(
                            Kind.INVALID,
                            Severity.WARNING,
                            location,
                            "full subgroups need a workgroup whose X size is a multiple of the subgroup size " + size
                                    + ", but it is " + workgroup.size().x())
                    .withRule(STAGE_RULE + rule);
        }
        return null;
    }

    private static Finding broken(Location location, String rule, String message) {
        return Finding.error(Kind.INVALID, location, message).withRule(rule);
    }
}
