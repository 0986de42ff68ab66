package dev.lanewise.check;

import dev.lanewise.ir.Node;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Rewriter;
import java.util.ArrayList;
import java.util.List;

/** A rewriter that puts probes off to the end of their straight run of instructions, where the same lanes are active. */
public abstract class DeferringRewriter extends Rewriter {
    /** Adds what has been put off. */
    protected abstract void flush();

    /** As {@link #rewrite}, with a flush at the program's end too. */
    public final Program rewriteAll(Program program) {
        List<Node> body = new ArrayList<>(program.body());
        body.add(new Node.Exit(program.origin()));
        return rewrite(program.withBody(body));
    }

    @Override
    protected final List<Node> arm(List<Node> nodes) {
        return out.nested(() -> {
            body(nodes);
            flush();
        });
    }

    @Override
    protected final void branch(Node.If branch) {
        flush();
        super.branch(branch);
    }

    @Override
    protected final void block(Node.Block block) {
        flush();
        open(block.label(), renew(block.label().parameters()));
        close(block.label(), block.label().parameters(), arm(block.body()));
    }

    @Override
    protected final void loop(Node.Loop loop) {
        flush();
        List<Value> initial = map(loop.initial());
        repeat(loop, renew(loop.parameters()), initial, () -> {
            flush();
            return map(loop.next());
        });
    }

    @Override
    protected final void jump(Node.Jump jump) {
        flush();
        super.jump(jump);
    }

    @Override
    protected final void exit(Node.Exit exit) {
        flush();
        super.exit(exit);
    }
}
