package dev.lanewise.pipeline.emulation;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModeRequireFullQuadsKHR;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;

import dev.lanewise.device.Device;
import dev.lanewise.device.Helpers;
import dev.lanewise.device.Precision;
import dev.lanewise.device.Reconvergence;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Derivative;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Type;
import dev.lanewise.lower.Lowered;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a device needs done to its shaders. Devices that need the same have equal ones. */
public record Emulation(Precision precision, Reconvergence reconvergence, boolean helpersAbsent) {
    private static final Emulation NONE = new Emulation(Precision.FULL, Reconvergence.MAXIMAL, false);

    public static Emulation of(Device device) {
        return new Emulation(device.precision(), device.reconvergence(), device.helpers() == Helpers.ABSENT);
    }

    public Lowered apply(Lowered shader) {
        if (equals(NONE)) {
            return shader;
        }
        Lowered changed = helpersAbsent && mayLackHelpers(shader) ? withoutHelpers(shader) : shader;
        if (reconvergence == Reconvergence.WEAKEST && WeakReconvergence.affects(shader)) {
            changed = WeakReconvergence.apply(changed);
        }
        return FloatEmulation.apply(changed, precision, _ -> true);
    }

    /** Returns whether a shader is one for which Vulkan does not promise helper invocations. */
    public static boolean mayLackHelpers(Lowered shader) {
        return shader.stage() == SpvExecutionModelFragment
                && !shader.entryPoint().hasMode(SpvExecutionModeRequireFullQuadsKHR)
                && Nodes.instructions(shader.program().body()).stream().noneMatch(in -> switch (in.operation()) {
                    case Derivative _ -> true;
                    case ImageOperation image -> image.needsDerivatives();
                    case Subgroup.Shuffle shuffle -> shuffle.quad();
                    default -> false;
                });
    }

    private static Lowered withoutHelpers(Lowered shader) {
        Builder out = new Builder();
        out.at(shader.program().origin());
        out.branch(out.value(Operation.Helper.IS_HELPER, Type.BOOL), out::exit, () -> {});
        out.nodes().addAll(shader.program().body());
        return shader.withProgram(shader.program().withBody(out.nodes()));
    }

    // Written out because every command compares these, and the generated method is slow in a cold JVM.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Emulation that
                && precision == that.precision
                && reconvergence == that.reconvergence
                && helpersAbsent == that.helpersAbsent;
    }

    @Override
    public int hashCode() {
        return Objects.hash(precision, reconvergence, helpersAbsent);
    }
}
