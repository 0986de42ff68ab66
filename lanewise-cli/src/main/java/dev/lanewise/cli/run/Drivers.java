package dev.lanewise.cli.run;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;

import dev.lanewise.cli.bind.LoadedShader;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.lower.Lowered;
import dev.lanewise.mesh.ClusterShader;
import dev.lanewise.mesh.MeshShader;
import dev.lanewise.mesh.TaskShader;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.raster.FragmentShader;
import dev.lanewise.raster.VertexShader;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.Huawei;
import dev.lanewise.spirv.Names;

/** Tells the stages apart. */
public final class Drivers {
    private Drivers() {}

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

    static Driver of(LoadedShader shader, Lowered lowered, RunOptions options) {
        Location file = Location.of(shader.module().file());
        if (options.taskShader != null && !isMesh(lowered)) {
            throw LanewiseException.input(file, "--task launches a mesh shader, which this is not");
        }
        return switch (lowered.stage()) {
            case SpvExecutionModelGLCompute -> new ComputeDriver(lowered, options);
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
