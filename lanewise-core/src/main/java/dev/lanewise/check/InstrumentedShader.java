package dev.lanewise.check;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;

import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * A shader while the checks instrument it, and afterwards what they have noted for their handlers. It travels as the
 * program's first instruction, which the optimiser drops.
 */
public final class InstrumentedShader implements Operation.External {
    private final Lowered lowered;

    private final Map<Class<?>, Object> facts = new HashMap<>();
    private boolean serial;
    private boolean guarded;

    InstrumentedShader(Lowered lowered) {
        this.lowered = lowered;

        this.serial = lowered.stage() != SpvExecutionModelGLCompute;
    }

    static InstrumentedShader of(Program instrumented) {
        return (InstrumentedShader) ((Instruction) instrumented.body().getFirst()).operation();
    }

    @Override
    public Effect effect() {
        return Effect.READS;
    }

    public Lowered lowered() {
        return lowered;
    }

    /** Keeps something for the handlers, under its class. */
    public void note(Object fact) {
        facts.put(fact.getClass(), fact);
    }

    public <T> T fact(Class<T> kind) {
        return kind.cast(Objects.requireNonNull(facts.get(kind)));
    }

    /** Makes batches run on one thread, in order. */
    public void requireSerial() {
        serial = true;
    }

    void instrumented(Program program) {
        guarded = Nodes.instructions(program.body()).stream()
                .noneMatch(in -> in.operation() instanceof Probe probe && !probe.rare());
    }

    /** Returns whether sound runs reach none of its probes. */
    boolean isGuarded() {
        return guarded;
    }

    public boolean serial() {
        return serial;
    }
}
