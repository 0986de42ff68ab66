package dev.lanewise.mesh;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInTaskCountNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskNV;

import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.MeshOperation;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.lower.StageVariable;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.raster.DrawContext;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A {@code TaskEXT} or {@code TaskNV} shader. Safe to share between threads. */
public final class TaskShader {
    static final String EMIT_RULE = "VUID-RuntimeSpirv-TaskEXT-07117";
    static final String PAYLOAD_RULE = "VUID-RuntimeSpirv-MeshEXT-12380";

    private final Lowered shader;
    private final ChunkedStage stage;
    private final int payload;
    private final @Nullable Port taskCount;

    public TaskShader(Lowered shader, SubgroupControl control) {
        this.shader = shader;
        this.stage = new ChunkedStage(shader, control, -1);
        this.payload = payloadOf(shader);
        this.taskCount = MeshOutputs.builtIn(MeshOutputs.portsOf(shader), SpvBuiltInTaskCountNV);
    }

    /** Returns the memory of a task or mesh shader's payload, or -1. */
    static int payloadOf(Lowered shader) {
        for (StageVariable variable : shader.stageVariables()) {
            Memory memory = shader.program().memories().get(variable.memory());
            if (memory.space() == Memory.Simple.WORKGROUP_INTERFACE
                    && variable.ports().isEmpty()) {
                return variable.memory();
            }
        }
        return -1;
    }

    public Lowered shader() {
        return shader;
    }

    /** Prepares the shader as a draw would, without running it. */
    public void prepare(Settings settings) {
        stage.prepare(settings);
    }

    /**
     * Runs the shader with no mesh shader after it, and hands over what each workgroup launches, in their order.
     *
     * @param where the command, for errors
     * @throws LanewiseException if a binding is missing, a count is past its limit, or time runs out
     */
    public void run(Dim3 groups, Location where, DrawContext context, Consumer<Launch> sink) {
        try (RuleViolations violations = new RuleViolations(context.settings())) {
            run(groups, where, context, violations, launches -> launches.forEach(sink));
        }
    }

    /** Runs a draw's workgroups, and hands over their launches a chunk at a time. */
    void run(Dim3 groups, Location where, DrawContext context, RuleViolations violations, Consumer<List<Launch>> sink) {
        MeshLimits.requireDrawable(groups, shader.stage(), where);
        int words = payload < 0 ? 0 : shader.program().memories().get(payload).size() / 4;
        Chunk.forEach(List.of(new Launch(null, groups, null)), words, chunk -> {
            List<Launch> launches = stage.run(chunk, context, violations, this::launch);
            sink.accept(launches);
            launches.forEach(Launch::dropPayload);
        });
    }

    private Launch launch(Group group) {
        Counts counts = group.counts();
        Instruction emit = counts.instruction();
        boolean nv = shader.stage() == SpvExecutionModelTaskNV;
        Dim3 count = new Dim3(counts.get(0), counts.get(1), counts.get(2));
        Location where = (emit == null ? shader.program().origin() : emit.origin()).location();
        if (taskCount != null) {
            count = new Dim3(group.word(taskCount.memory(), taskCount.word()), 1, 1);
            Group.Write write = group.write(taskCount.memory(), taskCount.word());
            where = write == null ? where : write.location();
        } else if (!nv && emit == null && group.violations().wanted()) {
            group.violations()
                    .add(
                            "no emit",
                            where,
                            at -> Finding.error(
                                            Kind.INVALID,
                                            at,
                                            group.describe() + " ends without calling EmitMeshTasksEXT")
                                    .withRule(EMIT_RULE)
                                    .withHelp("to launch nothing, call EmitMeshTasksEXT(0, 0, 0)"));
        }
        MeshLimits.requireLaunchable(count, nv, () -> "task " + group.describe(), where);
        boolean passed = nv || (emit != null && ((MeshOperation.EmitTasks) emit.operation()).withPayload());
        return new Launch(group.id(), count, passed && payload >= 0 && count.volume() > 0 ? payload(group) : null);
    }

    private Launch.Payload payload(Group group) {
        int[] words = group.copyOf(payload);
        BitSet unwritten = new BitSet();
        if (group.violations().wanted()) {
            Group.@Nullable Write[] writes = group.writes(payload);
            for (int n = 0; n < writes.length; n++) {
                unwritten.set(n, writes[n] == null);
            }
        }
        return new Launch.Payload(words, unwritten);
    }
}
