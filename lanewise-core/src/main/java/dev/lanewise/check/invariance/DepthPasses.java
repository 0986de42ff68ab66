package dev.lanewise.check.invariance;

import dev.lanewise.check.Checker;
import dev.lanewise.image.CompareOp;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.DrawTargets;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Severity;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Remembers the recent draws that wrote depth, and compares later ones with them. */
final class DepthPasses implements Checker.Listener {
    private static final int MOST_REMEMBERED = 1024;

    /** One draw. It names its shaders and its attachment by hashes, so as to keep none of them alive. */
    static final class Pass {
        final List<Integer> shaders;
        final int attachment;
        final CompareOp op;
        final boolean writes;
        final Position position;
        long digest;

        Pass(DrawTargets draw, DrawTargets.DepthTest test, Position position) {
            Lowered fragment = draw.fragment();
            this.shaders = List.of(identity(draw.producer()), fragment == null ? 0 : identity(fragment));
            this.attachment = System.identityHashCode(test.view().image().storage());
            this.op = test.op();
            this.writes = test.writes();
            this.position = position;
        }

        private static int identity(Lowered shader) {
            return shader.program().origin().hashCode();
        }
    }

    private final Consumer<Finding> reporter;
    private final Deque<Pass> writers = new ArrayDeque<>();
    private @Nullable Pass current;

    DepthPasses(Consumer<Finding> reporter) {
        this.reporter = reporter;
    }

    Pass begin(DrawTargets draw, DrawTargets.DepthTest test, Position position) {
        current = new Pass(draw, test, position);
        return current;
    }

    @Override
    public void commandEnded() {
        Pass pass = current;
        current = null;
        if (pass == null || pass.digest == 0) {
            return;
        }
        Pass earlier = reliedOn(pass);
        if (earlier != null
                && !earlier.shaders.equals(pass.shaders)
                && !(earlier.position.invariant() && pass.position.invariant())) {
            report(earlier.position, pass.position);
        }
        if (pass.writes && pass.op != CompareOp.EQUAL) {
            writers.addFirst(pass);
            if (writers.size() > MOST_REMEMBERED) {
                writers.removeLast();
            }
        }
    }

    /** Returns the draw whose depths this one must match, if there is one. */
    private @Nullable Pass reliedOn(Pass pass) {
        boolean acceptsEqual = pass.op == CompareOp.LESS_OR_EQUAL || pass.op == CompareOp.GREATER_OR_EQUAL;
        if (pass.op != CompareOp.EQUAL && (!acceptsEqual || pass.writes)) {
            return null;
        }
        List<Pass> earlier = writers.stream()
                .filter(writer -> writer.attachment == pass.attachment)
                .toList();
        // With other positions, which of several draws is meant cannot be told.
        boolean certain = pass.op == CompareOp.EQUAL
                && earlier.stream().map(writer -> writer.shaders).distinct().count() == 1;
        return earlier.stream()
                .filter(writer -> writer.digest == pass.digest)
                .findFirst()
                .orElse(certain ? earlier.getFirst() : null);
    }

    private void report(Position earlier, Position later) {
        String message =
                "the depth test needs this position to equal one that another pipeline computed, which Vulkan promises only if both are invariant";
        reporter.accept(Finding.of(
                        Kind.PRECISION,
                        Severity.WARNING,
                        Objects.requireNonNull(later.store()).location(),
                        message)
                .withRelated(
                        Objects.requireNonNull(earlier.store()).location(),
                        "the draw that wrote the depth computed it here")
                .withHelp("declare `invariant gl_Position;` in both vertex shaders, and compute it alike"));
    }
}
