package dev.lanewise.cli.run;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;

import dev.lanewise.cli.option.SourceOptions;
import dev.lanewise.lower.Lowered;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.Huawei;
import dev.lanewise.spirv.Names;
import java.util.ArrayList;
import java.util.List;

/**
 * One shader file with its inputs, ready to run. To run it many times, give the driver a copy of the resources each time.
 *
 * @param remarks the warnings and notes that loading gave
 * @param preparingNanos how long lowering took, which counts towards the first dispatch
 */
public record Job(LoadedShader shader, Driver driver, Resources resources, List<Finding> remarks, long preparingNanos) {
    /** Compiles, validates and lowers the shader and reads its inputs. {@code seed} is for random data. */
    public static Job load(String file, SourceOptions source, RunOptions options, long seed) {
        LoadedShader shader = LoadedShader.load(file, source);
        long start = System.nanoTime();
        Driver driver = driver(shader, shader.lower(shader.entryPoint()), options);
        long preparing = System.nanoTime() - start;
        List<Finding> remarks = new ArrayList<>(shader.warnings());
        ResourceReader reader = new ResourceReader(shader.module(), driver.shaders(), seed, remarks);
        return new Job(shader, driver, reader.read(options, driver.attachments()), remarks, preparing);
    }

    private static Driver driver(LoadedShader shader, Lowered lowered, RunOptions options) {
        return switch (lowered.stage()) {
            case SpvExecutionModelGLCompute, Huawei.EXECUTION_MODEL_CLUSTER_CULLING ->
                new ComputeDriver(shader, lowered, options);
            default ->
                throw LanewiseException.unsupported(
                        Location.of(shader.module().file()),
                        "running a " + Names.EXECUTION_MODEL.of(lowered.stage()) + " shader on its own; use a script");
        };
    }
}
