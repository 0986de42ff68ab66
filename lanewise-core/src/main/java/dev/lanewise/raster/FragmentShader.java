package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.device.Device;
import dev.lanewise.device.Discard;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.pipeline.ShaderStage;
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
    private final boolean observable;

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
        this.observable = discards || hasSideEffects(program);
    }

    public Lowered shader() {
        return shader;
    }

    /** Starts the shader's part in a draw. Its subgroups hold at least one quad. */
    GraphicsStage begin(DrawContext draw) {
        Device device = GraphicsStage.device(shader, control, draw.settings().device());
        return new GraphicsStage(
                device.discard() == Discard.DEMOTE ? demoting : terminating,
                device.withSubgroupSize(Math.max(4, device.subgroupSize())),
                draw,
                List.of(new FragmentOperations()));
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
        return shader.entryPoint().hasMode(SpvExecutionModeEarlyFragmentTests)
                || !(observable
                        || output(SpvBuiltInFragDepth) != null
                        || output(SpvBuiltInFragStencilRefEXT) != null
                        || output(SpvBuiltInSampleMask) != null);
    }

    boolean seesPostDepthCoverage() {
        return shader.entryPoint().hasMode(SpvExecutionModePostDepthCoverage);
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
