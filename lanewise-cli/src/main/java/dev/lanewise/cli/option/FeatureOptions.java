package dev.lanewise.cli.option;

import dev.lanewise.compiler.TargetEnv;
import dev.lanewise.compiler.ValidationOptions;
import dev.lanewise.compiler.ValidationOptions.Feature;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name device features under which the static rules are looser. */
public final class FeatureOptions {
    private final Set<Feature> features = EnumSet.noneOf(Feature.class);

    @Option(names = "--scalar-block-layout", description = "Buffers' members need only the alignment of their scalars.")
    public void scalarBlockLayout(boolean on) {
        enable(Feature.SCALAR_BLOCK_LAYOUT, on);
    }

    @Option(names = "--workgroup-scalar-block-layout", description = "The same for blocks in shared memory.")
    public void workgroupScalarBlockLayout(boolean on) {
        enable(Feature.WORKGROUP_SCALAR_BLOCK_LAYOUT, on);
    }

    @Option(names = "--uniform-buffer-standard-layout", description = "Uniform buffers may be laid out as std430.")
    public void uniformBufferStandardLayout(boolean on) {
        enable(Feature.UNIFORM_BUFFER_STANDARD_LAYOUT, on);
    }

    @Option(
            names = "--relaxed-block-layout",
            description = "Relax vectors' offsets under vulkan1.0, as later versions do.")
    public void relaxedBlockLayout(boolean on) {
        enable(Feature.RELAXED_BLOCK_LAYOUT, on);
    }

    @Option(names = "--maintenance4", description = "Allow LocalSizeId before vulkan1.3.")
    public void maintenance4(boolean on) {
        enable(Feature.MAINTENANCE4, on);
    }

    @Option(names = "--maintenance8", description = "Allow computed offsets in any texture access.")
    public void maintenance8(boolean on) {
        enable(Feature.MAINTENANCE8, on);
    }

    @Option(names = "--maintenance9", description = "Allow bit-field operations on integers of any width.")
    public void maintenance9(boolean on) {
        enable(Feature.MAINTENANCE9, on);
    }

    private void enable(Feature feature, boolean on) {
        if (on) {
            features.add(feature);
        }
    }

    /** Returns what the validator needs, given the value of {@code --target-env}. */
    public ValidationOptions options(@Nullable TargetEnv target) {
        return new ValidationOptions(Objects.requireNonNullElse(target, ValidationOptions.DEFAULT.target()), features);
    }
}
