package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.device.Device;
import dev.lanewise.device.Discard;
import dev.lanewise.device.Helpers;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Workgroup;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.pipeline.ShaderStage;
import dev.lanewise.spirv.EntryPoint;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A fragment shader, and what the fixed-function stages need to know of it. Safe to share between threads. */
public final class FragmentShader {
    private final Lowered shader;
    private final SubgroupControl control;
    private final ShaderStage terminating;
    private final ShaderStage demoting;
    private final StagePorts inputs;
    private final StagePorts outputs;
    private final boolean testsEarly;

    public FragmentShader(Lowered shader, SubgroupControl control) {
        this.shader = shader;
        this.control = control;
        this.inputs = StagePorts.inputs(shader);
        this.outputs = StagePorts.written(shader);
        Program program = shader.program();
        boolean discards = Discards.occurIn(program.body());
        this.terminating =
                new ShaderStage(discards ? shader.withProgram(Discards.apply(program, Discard.TERMINATE)) : shader);
        this.demoting =
                discards ? new ShaderStage(shader.withProgram(Discards.apply(program, Discard.DEMOTE))) : terminating;
        boolean decidesTests = discards
                || output(SpvBuiltInFragDepth) != null
                || output(SpvBuiltInFragStencilRefEXT) != null
                || output(SpvBuiltInSampleMask) != null;
        boolean mayBeSkipped = hasMode(SpvExecutionModeEarlyAndLateFragmentTestsAMD) || !hasSideEffects(program);
        this.testsEarly = hasMode(SpvExecutionModeEarlyFragmentTests) || (mayBeSkipped && !decidesTests);
    }

    /** Returns a shader that does nothing, for a pipeline that has none after {@code producer}. */
    public static FragmentShader absent(Lowered producer) {
        Program empty = new Program(
                List.of(), List.of(), Workgroup.NONE, producer.program().origin());
        EntryPoint entryPoint = new EntryPoint(
                "",
                SpvExecutionModelFragment,
                0,
                List.of(),
                List.of(),
                producer.entryPoint().source());
        return new FragmentShader(
                new Lowered(empty, entryPoint, List.of(), List.of(), null, List.of(), List.of(), false, false),
                SubgroupControl.NONE);
    }

    public Lowered shader() {
        return shader;
    }

    /** Returns the words that the shader writes to attachments. */
    public List<Port> colorOutputs() {
        List<Port> colors = new ArrayList<>(outputs.all());
        colors.removeIf(port -> port.slot().isBuiltIn());
        return colors;
    }

    /** Optimises and plans the shader as a draw would, without running it. */
    public void prepare(Settings settings) {
        GraphicsStage.plan(stage(settings), device(settings), settings);
    }

    /** Starts the shader's part in a draw. */
    GraphicsStage begin(DrawContext draw) {
        return new GraphicsStage(
                stage(draw.settings()), device(draw.settings()), draw, List.of(new FragmentOperations()));
    }

    private ShaderStage stage(Settings settings) {
        return settings.device().discard() == Discard.DEMOTE ? demoting : terminating;
    }

    /** A subgroup of fragments holds at least one quad, and maximal reconvergence keeps its helpers active. */
    private Device device(Settings settings) {
        Device device = GraphicsStage.device(shader, control, settings.device());
        Helpers helpers = hasMode(SpvExecutionModeMaximallyReconvergesKHR) ? Helpers.ACTIVE : device.helpers();
        return device.withSubgroupSize(Math.max(4, device.subgroupSize())).withHelpers(helpers);
    }

    StagePorts inputs() {
        return inputs;
    }

    StagePorts outputs() {
        return outputs;
    }

    @Nullable
    Port output(int builtIn) {
        return outputs.builtIn(builtIn, 0);
    }

    /** Returns whether depth and stencil are tested before shading: where it asks for that, or cannot tell. */
    boolean testsEarly() {
        return testsEarly;
    }

    boolean seesPostDepthCoverage() {
        return hasMode(SpvExecutionModePostDepthCoverage);
    }

    /** Returns whether the shader has an input that calls for one invocation per sample. */
    boolean shadesSamples() {
        for (Port input : inputs.all()) {
            if (input.decorations().sampling() == Port.Sampling.SAMPLE
                    || input.slot().builtIn() == SpvBuiltInSampleId
                    || input.slot().builtIn() == SpvBuiltInSamplePosition) {
                return true;
            }
        }
        return false;
    }

    private boolean hasMode(int mode) {
        return shader.entryPoint().hasMode(mode);
    }

    private static boolean hasSideEffects(Program program) {
        for (Instruction instruction : Nodes.instructions(program.body())) {
            Operation operation = instruction.operation();
            if (operation.effect() == Effect.WRITES && operation instanceof Operation.Access) {
                Memory memory = program.memoryOf(instruction.operand(0));
                if (memory == null || !memory.perInvocation()) {
                    return true;
                }
            } else if (operation.effect() == Effect.WRITES && operation instanceof Operation.External) {
                return true;
            }
        }
        return false;
    }
}
