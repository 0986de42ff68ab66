package dev.lanewise.check;

import dev.lanewise.check.analysis.ShortCircuits;
import dev.lanewise.check.arithmetic.ArithmeticCheck;
import dev.lanewise.check.barrier.BarrierCheck;
import dev.lanewise.check.bounds.BoundsCheck;
import dev.lanewise.check.helper.HelperCheck;
import dev.lanewise.check.interfaces.InterfaceCheck;
import dev.lanewise.check.invariance.InvarianceCheck;
import dev.lanewise.check.matrix.MatrixCheck;
import dev.lanewise.check.race.RaceCheck;
import dev.lanewise.check.undefined.UndefinedCheck;
import dev.lanewise.check.uniformity.UniformityCheck;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.opt.Optimizer;
import dev.lanewise.pipeline.Observer;
import java.util.ArrayList;
import java.util.List;

/** The list of checks, as the instrumentation of a program. */
record Checks(List<Check> all) implements Observer.Instrumentation {
    /** In the order in which they instrument. Those that mark results as undefined come last. */
    private static final List<Check> STANDARD = List.of(
            new MatrixCheck(),
            new HelperCheck(),
            new RaceCheck(),
            new BarrierCheck(),
            new BoundsCheck(),
            new InterfaceCheck(),
            new InvarianceCheck(),
            new UniformityCheck(),
            new ArithmeticCheck());

    /** Returns the standard checks, then these, and then the one that follows what any of them has marked undefined. */
    static Checks with(List<? extends Check> further) {
        List<Check> all = new ArrayList<>(STANDARD);
        all.addAll(further);
        all.add(new UndefinedCheck());
        return new Checks(List.copyOf(all));
    }

    @Override
    public Program apply(Lowered lowered) {
        InstrumentedShader shader = new InstrumentedShader(lowered);
        Program program = Optimizer.simplify(lowered.program());
        program = new ShortCircuits(program).rewrite(program);
        for (Check check : all) {
            program = check.instrument(program, shader);
        }
        program = GuardedProbes.apply(program);
        shader.instrumented(program);
        List<Node> body = new ArrayList<>(program.body());
        body.addFirst(new Instruction(shader, List.of(), List.of(), program.origin()));
        return program.withBody(body);
    }

    Checks forCommand(Command command) {
        List<Check> fitted = new ArrayList<>(all.size());
        for (Check check : all) {
            fitted.add(check.forCommand(command));
        }
        return new Checks(fitted);
    }
}
