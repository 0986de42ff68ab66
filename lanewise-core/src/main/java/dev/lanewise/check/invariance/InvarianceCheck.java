package dev.lanewise.check.invariance;

import dev.lanewise.check.Check;
import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.Checker;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.View;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Port;
import dev.lanewise.pipeline.DrawTargets;

/** Finds draws that count on another pipeline having computed the very same positions. */
public record InvarianceCheck() implements Check {
    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        shader.note(Position.of(shader.lowered(), program));
        return program;
    }

    @Override
    public void begin(CheckedStage stage) {
        DrawTargets draw = stage.command().draw();
        DrawTargets.DepthTest test = draw == null ? null : draw.depthTest();
        Position position = stage.shader().fact(Position.class);
        if (draw != null && test != null && position.store() != null) {
            Checker checker = stage.checker();
            DepthPasses.Pass pass = checker.state(DepthPasses.class, () -> new DepthPasses(checker.reporter()))
                    .begin(draw, test, position);
            stage.onEachRun(checked -> checked.state(Digest.class, _ -> new Digest(checked.batch(), position, pass)));
        }
    }

    /** Adds the positions of each run of a batch to those of its draw. */
    private record Digest(Batch batch, Position position, DepthPasses.Pass pass) implements CheckedBatch.Listener {
        @Override
        public void finished() {
            View view = batch.view(position.ports().getFirst().memory());
            for (int lane = Masks.next(batch.live(), 0); lane >= 0; lane = Masks.next(batch.live(), lane + 1)) {
                long hash = 0;
                for (Port port : position.ports()) {
                    hash = (Long.rotateLeft(hash, 29) + view.word(port.word(), lane)) * 0x9E3779B97F4A7C15L;
                }
                pass.digest += hash ^ (hash >>> 31);
            }
        }
    }
}
