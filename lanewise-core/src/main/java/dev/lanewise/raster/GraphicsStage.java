package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.*;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInBaseInstance;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInBaseVertex;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInDrawIndex;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupSize;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInViewIndex;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Context;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Invocations;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.Plan;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.engine.View;
import dev.lanewise.engine.Watchdog;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Rate;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.ir.Workgroup;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.opt.Target;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.pipeline.ShaderStage;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Severity;
import dev.lanewise.texture.inline.InlinedImages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A vertex or fragment shader during one draw: what the two stages have in common. */
final class GraphicsStage {
    /** The width to aim for: enough lanes to hide the cost of each step, few enough to diverge little. */
    private static final int BATCH_LANES = 1024;

    /** Batches are narrowed so that their registers and private memory stay under this. */
    private static final int BATCH_BYTES = 1 << 20;

    private static final Input.Parameter LANE = new Input.Parameter(0, Rate.PATTERN);
    private static final Input.Parameter VIEW_INDEX = new Input.Parameter(1, Rate.UNIFORM);
    private static final Input.Parameter DRAW_INDEX = new Input.Parameter(2, Rate.UNIFORM);
    static final Input.Parameter BASE_VERTEX = new Input.Parameter(3, Rate.UNIFORM);
    static final Input.Parameter BASE_INSTANCE = new Input.Parameter(4, Rate.UNIFORM);

    /** Fixes the built-ins that do not depend on the vertex or fragment. */
    private record Subgroups(int size) implements Target {
        @Override
        public Value input(Builder out, Input input, Type type) {
            return switch (input instanceof Input.BuiltIn builtIn && type == Type.I32 ? builtIn.builtIn() : -1) {
                case SpvBuiltInSubgroupSize -> Constant.i32(size);
                case SpvBuiltInSubgroupLocalInvocationId -> out.value(LANE, type);
                case SpvBuiltInViewIndex -> out.value(VIEW_INDEX, type);
                case SpvBuiltInDrawIndex -> out.value(DRAW_INDEX, type);
                case SpvBuiltInBaseVertex -> out.value(BASE_VERTEX, type);
                case SpvBuiltInBaseInstance -> out.value(BASE_INSTANCE, type);
                default -> out.value(input, type);
            };
        }
    }

    private final Lowered shader;
    private final Plan plan;
    private final Context context;
    private final DrawContext draw;
    private final int threads;
    private final List<Batch> batches = new ArrayList<>();

    /** Starts the stage's part in a draw, on the device as the stage sees it. */
    GraphicsStage(ShaderStage stage, Device device, DrawContext draw, List<Extension> own) {
        Settings settings = draw.settings().boundTo(draw.bindings());
        this.draw = draw;
        this.shader = stage.shader();
        InlinedImages.Bound<ShaderStage> running = stage.specialized(draw.bindings(), settings, 0);
        this.plan = plan(running.variant(), device, settings);
        this.context = running.variant().begin(running.bindings(), settings, device, draw.watchdog(), own);
        this.threads = context.threads(settings.threads());
    }

    static Plan plan(ShaderStage stage, Device device, Settings settings) {
        return stage.plan(settings, Integer.toString(device.subgroupSize()), new Subgroups(device.subgroupSize()));
    }

    /** Returns a device as a stage sees it, or throws if what the pipeline asks of subgroups breaks a rule. */
    static Device device(Lowered shader, SubgroupControl control, Device device) {
        Finding violation = control.violation(
                device, Workgroup.NONE, shader.program().origin().location());
        if (violation != null && violation.severity() == Severity.ERROR) {
            throw new LanewiseException(violation);
        }
        return control.apply(device, Workgroup.NONE);
    }

    Lowered shader() {
        return shader;
    }

    Plan plan() {
        return plan;
    }

    Device device() {
        return context.device();
    }

    Watchdog watchdog() {
        return context.watchdog();
    }

    int threads() {
        return threads;
    }

    /** Throws if the draw must stop. */
    void poll() {
        context.watchdog().check(shader.program().origin(), false);
    }

    /** Returns the inputs that the driver has to fill in for every run. */
    List<Input> inputs() {
        List<Input> inputs = new ArrayList<>(plan.inputs());
        inputs.removeIf(input -> input instanceof Input.Parameter);
        return inputs;
    }

    /** Returns the width for batches, where more than {@code useful} lanes would stay empty. */
    int width(long useful) {
        int unit = Math.max(64, device().subgroupSize());
        long wanted = Math.min(
                Math.min(Long.highestOneBit(2 * Math.min(useful, BATCH_LANES) - 1) & Long.MAX_VALUE, BATCH_LANES),
                BATCH_BYTES / Math.max(1, plan.bytesPerLane()));
        return Math.max(1, (int) wanted / unit) * unit;
    }

    Batch batch(int lanes, Invocations invocations) {
        long[] populated = Masks.of(lanes);
        Arrays.fill(populated, -1);
        Batch batch = Batch.acquire(plan, context, populated, invocations);
        synchronized (batches) {
            batches.add(batch);
        }
        if (plan.inputs().contains(LANE)) {
            int[] ids = (int[]) batch.input(LANE);
            for (int lane = 0; lane < lanes; lane++) {
                ids[lane] = lane % device().subgroupSize();
            }
        }
        batch.setUniform(batch.uniformInput(VIEW_INDEX), draw.viewIndex());
        batch.setUniform(batch.uniformInput(DRAW_INDEX), draw.drawIndex());
        return batch;
    }

    /** Leaves the batches for later draws. Only for a draw that has ended normally. */
    void end() {
        batches.forEach(Batch::release);
        batches.clear();
    }

    /** Returns the slot that an input of the plan reads. */
    static Port.Slot slot(Input input) {
        return switch (input) {
            case Input.BuiltIn builtIn -> Port.Slot.ofBuiltIn(builtIn.builtIn(), builtIn.component());
            case Input.Attribute attribute -> Port.Slot.at(attribute.location(), attribute.component());
            case Input.Parameter _ -> throw new IllegalArgumentException("a parameter has no slot");
        };
    }

    /** Copies the bits of an output of the first {@code count} lanes, widened to 32, to an array from {@code at} on. */
    static void read(Batch batch, Port output, int count, float[] into, int at) {
        View view = batch.view(output.memory());
        int first = view.place(output.word(), 0);
        if (output.scalar().bits() >= 32) {
            view.storage().readWords(first, into, at, count);
            return;
        }
        for (int lane = 0; lane < count; lane++) {
            into[at + lane] = Float.intBitsToFloat(output.widen(view.storage().word(first + lane)));
        }
    }

    /** The same as integers. */
    static void read(Batch batch, Port output, int count, int[] into) {
        View view = batch.view(output.memory());
        view.storage().readWords(view.place(output.word(), 0), into, 0, count);
        for (int lane = 0; output.scalar().bits() < 32 && lane < count; lane++) {
            into[lane] = output.widen(into[lane]);
        }
    }
}
