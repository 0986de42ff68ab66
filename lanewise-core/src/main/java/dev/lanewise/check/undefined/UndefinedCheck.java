package dev.lanewise.check.undefined;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;

import dev.lanewise.check.Check;
import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.Command;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.check.proof.Proof;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Port;
import dev.lanewise.pipeline.DrawTargets;
import java.util.Set;

/**
 * Finds undefined values that decide something.
 *
 * @param suspect the varyings that the draw's vertex shader may leave undefined
 * @param initialized the memories that have been proven, for this command, to be written before they are read
 */
public record UndefinedCheck(Set<Port.Slot> suspect, Set<Integer> initialized) implements Check {
    public UndefinedCheck() {
        this(Set.of(), Set.of());
    }

    @Override
    public Check forCommand(Command command) {
        DrawTargets draw = command.draw();
        if (draw != null && draw.producer().stage() == SpvExecutionModelVertex) {
            return new UndefinedCheck(
                    command.analysis(draw.producer(), Varyings.Suspect.class, Varyings.Suspect::of)
                            .slots(),
                    Set.of());
        }
        return new UndefinedCheck(Set.of(), Proof.of(command).initialized());
    }

    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        boolean fragment = shader.lowered().stage() == SpvExecutionModelFragment;
        UndefinedOrigins origins = new UndefinedOrigins();
        OutputWrites writes = new OutputWrites(program);
        shader.note(this);
        shader.note(origins);
        shader.note(writes);
        Program marked = fragment && !suspect.isEmpty() ? Varyings.mark(program, suspect) : program;
        return UndefinedProbes.apply(marked, fragment, origins, writes, initialized);
    }

    @Override
    public void begin(CheckedStage stage) {
        int model = stage.shader().lowered().stage();
        if (model == SpvExecutionModelVertex || model == SpvExecutionModelFragment) {
            stage.onEachRun(Outputs::of);
        }
    }
}
