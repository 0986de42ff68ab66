package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.*;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInFragDepth;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInFragStencilRefEXT;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSampleId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSampleMask;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSamplePosition;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeEarlyAndLateFragmentTestsAMD;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeEarlyFragmentTests;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeMaximallyReconvergesKHR;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModePostDepthCoverage;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;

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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A fragment shader, and what the fixed-function stages need to know of it. Safe to share between threads. */
public final class FragmentShader {
    private final Lowered shader;
    private final SubgroupControl control;
    private final ShaderStage terminating;
    private final ShaderStage demoting;
    private final StagePorts inputs;
    private final StagePorts outputs;
    private final boolean decidesTests;
    private final boolean mayBeSkipped;
    private final boolean earlyFragmentTests;
    private final boolean shadesSamples;

    /** By location: the four components, and then those of the second source of blending. */
    private final Map<Integer, @Nullable Port[]> colors = new HashMap<>();

    /** The inputs of the last draw, as the next will most likely have the same. */
    private volatile @Nullable FragmentInputs linked;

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
        this.decidesTests = discards
                || output(SpvBuiltInFragDepth) != null
                || output(SpvBuiltInFragStencilRefEXT) != null
                || output(SpvBuiltInSampleMask) != null;
        this.mayBeSkipped = hasMode(SpvExecutionModeEarlyAndLateFragmentTestsAMD) || !hasSideEffects(program);
        this.earlyFragmentTests = hasMode(SpvExecutionModeEarlyFragmentTests);
        this.shadesSamples = hasSampleInput();
        for (Port port : colorOutputs()) {
            int place = port.slot().component() + 4 * (port.decorations().index() & 1);
            colors.computeIfAbsent(port.slot().location(), _ -> new Port[8])[place] = port;
        }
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
                new Lowered(
                        producer.module(),
                        empty,
                        entryPoint,
                        List.of(),
                        List.of(),
                        null,
                        List.of(),
                        List.of(),
                        false,
                        false,
                        null),
                SubgroupControl.NONE);
    }

    /** Returns whether this stands in for a pipeline that has no fragment shader. */
    public boolean isAbsent() {
        return shader.entryPoint().name().isEmpty() && shader.program().body().isEmpty();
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
    GraphicsStage begin(DrawContext draw, Supplier<Linkage> linkage) {
        return new GraphicsStage(
                stage(draw.settings()),
                device(draw.settings()),
                draw,
                List.of(new FragmentOperations(inputs, linkage)));
    }

    /** Returns the inputs of a running stage after one with these outputs, or throws if they do not match. */
    FragmentInputs link(GraphicsStage stage, StagePorts producer) {
        FragmentInputs last = linked;
        if (last == null || !last.isFor(stage.plan(), producer)) {
            last = new FragmentInputs(stage, inputs, producer);
            linked = last;
        }
        return last;
    }

    /** Returns whether the shader has an output at a location. */
    public boolean writes(int location) {
        return colors.containsKey(location);
    }

    /** Returns the components of a location that it {@link #writes}, and then those of the second source of blending. */
    @Nullable
    Port[] colorOutput(int location) {
        return Objects.requireNonNull(colors.get(location));
    }

    private ShaderStage stage(Settings settings) {
        return settings.device().discard() == Discard.DEMOTE ? demoting : terminating;
    }

    /** A subgroup of fragments holds at least one quad, and maximal reconvergence keeps the helpers that it has active. */
    private Device device(Settings settings) {
        Device device = GraphicsStage.device(shader, control, settings.device());
        Helpers helpers = hasMode(SpvExecutionModeMaximallyReconvergesKHR) || device.helpers() == Helpers.ABSENT
                ? Helpers.ACTIVE
                : device.helpers();
        return device.withSubgroupSize(Math.max(4, device.subgroupSize())).withHelpers(helpers);
    }

    StagePorts inputs() {
        return inputs;
    }

    @Nullable
    Port output(int builtIn) {
        return outputs.builtIn(builtIn, 0);
    }

    /** Returns whether depth and stencil are tested before shading: where it asks for that, or cannot tell. */
    public boolean testsEarly(MultisampleState state) {
        return earlyFragmentTests || (mayBeSkipped && !decidesTests && !state.alphaToCoverageEnable());
    }

    boolean seesPostDepthCoverage() {
        return hasMode(SpvExecutionModePostDepthCoverage);
    }

    /** Returns whether the shader has an input that calls for one invocation per sample. */
    boolean shadesSamples() {
        return shadesSamples;
    }

    private boolean hasSampleInput() {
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
