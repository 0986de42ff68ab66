package dev.lanewise.cli.run;

import static org.lwjgl.util.spvc.Spv.*;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;

import dev.lanewise.cli.option.SourceOptions;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.lower.Lowered;
import dev.lanewise.mesh.ClusterShader;
import dev.lanewise.mesh.MeshShader;
import dev.lanewise.mesh.TaskShader;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.raster.FragmentShader;
import dev.lanewise.raster.VertexShader;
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
        LoadedShader shader = LoadedShader.load(file, source, !options.noValidate);
        long start = System.nanoTime();
        Driver driver = driver(shader, shader.lower(shader.entryPoint()), options);
        long preparing = System.nanoTime() - start;
        List<Finding> remarks = new ArrayList<>(shader.warnings());
        ResourceReader reader = new ResourceReader(shader.module(), driver.shaders(), seed, remarks);
        return new Job(shader, driver, reader.read(options, driver.attachments()), remarks, preparing);
    }

    /** Optimises and plans a shader as its first run would, so that whatever it lacks comes to light. */
    public static void prepare(Lowered shader) {
        if (shader.stage() == SpvExecutionModelGLCompute) {
            new ComputePipeline(shader, SubgroupControl.NONE).prepare(Settings.DEFAULT);
        } else if (shader.stage() == SpvExecutionModelVertex) {
            new VertexShader(shader, SubgroupControl.NONE).prepare(Settings.DEFAULT);
        } else if (shader.stage() == SpvExecutionModelFragment) {
            new FragmentShader(shader, SubgroupControl.NONE).prepare(Settings.DEFAULT);
        } else if (shader.stage() == SpvExecutionModelTaskEXT || shader.stage() == SpvExecutionModelTaskNV) {
            new TaskShader(shader, SubgroupControl.NONE).prepare(Settings.DEFAULT);
        } else if (isMesh(shader)) {
            new MeshShader(shader, SubgroupControl.NONE).prepare(Settings.DEFAULT);
        } else if (shader.stage() == Huawei.EXECUTION_MODEL_CLUSTER_CULLING) {
            new ClusterShader(shader, SubgroupControl.NONE).prepare(Settings.DEFAULT);
        }
    }

    private static boolean isMesh(Lowered shader) {
        return shader.stage() == SpvExecutionModelMeshEXT || shader.stage() == SpvExecutionModelMeshNV;
    }

    private static Driver driver(LoadedShader shader, Lowered lowered, RunOptions options) {
        Location file = Location.of(shader.module().file());
        if (options.taskShader != null && !isMesh(lowered)) {
            throw LanewiseException.input(file, "--task launches a mesh shader, which this is not");
        }
        return switch (lowered.stage()) {
            case SpvExecutionModelGLCompute -> new ComputeDriver(lowered, options, file);
            case SpvExecutionModelTaskEXT, SpvExecutionModelTaskNV -> new TaskDriver(lowered, options, file);
            case SpvExecutionModelMeshEXT, SpvExecutionModelMeshNV -> new MeshDriver(lowered, shader, options, file);
            case Huawei.EXECUTION_MODEL_CLUSTER_CULLING -> new ClusterDriver(lowered, options, file);
            case SpvExecutionModelFragment -> new FragmentDriver(lowered, shader.options(), options, file);
            case SpvExecutionModelVertex ->
                throw LanewiseException.input(
                        file, "a vertex shader draws with a fragment shader: run that, with --vertex and this file");
            default ->
                throw LanewiseException.unsupported(
                        file,
                        "running a " + Names.EXECUTION_MODEL.of(lowered.stage()) + " shader on its own; use a script");
        };
    }
}
