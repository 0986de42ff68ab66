package dev.lanewise.engine;

import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Type;
import dev.lanewise.opt.Optimizer;
import dev.lanewise.opt.Prepared;
import dev.lanewise.opt.Target;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A program as steps over registers. It does not depend on the width of a batch, and all threads share it. */
public final class Plan {
    final Program program;
    final Step[] steps;
    final int entry;
    final List<Type> vectorTypes;
    final long[] scalars;
    final int depth;
    final int regions;
    final int patterns;
    final List<Instruction> externals;
    final Map<Input, Integer> inputs;
    final Profile profile;
    private final boolean polls;
    private final long bytesPerLane;

    private Plan(Prepared prepared, Accelerator accelerator) {
        Registers registers = new Registers(prepared);
        Actions actions = new Actions(prepared, registers);
        Planner planner = new Planner(prepared, registers, actions);
        this.program = prepared.program();
        this.steps = planner.steps.toArray(new Step[0]);
        this.entry = planner.entry;
        this.vectorTypes = registers.vectorTypes();
        this.scalars = registers.scalars();
        this.inputs = registers.inputs();
        this.depth = planner.depth;
        this.regions = planner.regions.size();
        this.patterns = actions.patterns();
        this.externals = actions.externals();
        this.profile = new Profile(planner.regions, accelerator);
        this.polls = planner.polls;
        this.bytesPerLane = 4L * vectorTypes.size() + actions.privateBytes();
    }

    /** Optimises a program and plans it. */
    public static Plan of(Program program, Target target, Accelerator accelerator) {
        return new Plan(Optimizer.prepare(program, target), accelerator);
    }

    /** Returns the inputs that the program reads. A driver fills these in and no others. */
    public Set<Input> inputs() {
        return inputs.keySet();
    }

    /** Returns the external instructions that are left after optimisation. */
    public List<Instruction> externals() {
        return externals;
    }

    /** Returns whether some loop may wait for another invocation's write. */
    boolean polls() {
        return polls;
    }

    /** Returns about how many bytes of registers and private memory one lane takes. */
    public long bytesPerLane() {
        return bytesPerLane;
    }
}
