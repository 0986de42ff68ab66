package dev.lanewise.engine;

import dev.lanewise.backend.BatchShape;
import dev.lanewise.backend.BatchShape.HelperLanes;
import dev.lanewise.device.Device;
import dev.lanewise.device.Helpers;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.opt.Optimizer;
import dev.lanewise.opt.Prepared;
import dev.lanewise.opt.Target;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A program made ready for one stage, with the forms in which the tiers run it. Each is made when it is first needed.
 * All threads share it.
 */
public final class Plan {
    /** Machine code has room for batches this wide, unless they are wider. */
    static final int USUAL_CAPACITY = 2048;

    /** An input, with its place among a batch's. */
    record Port(int index, Input input, Temp value, boolean perLane) {}

    private record Optimized(Prepared prepared, Map<Input, Port> ports, List<Instruction> externals) {}

    final Program source;
    final BatchPool pool = new BatchPool();

    private final Target target;
    private final Accelerator accelerator;
    private final List<Compilation> compilations = new ArrayList<>();
    private final Object optimizing = new Object();
    private volatile @Nullable Optimized optimized;
    private volatile @Nullable Steps steps;

    Plan(Program source, Target target, Accelerator accelerator) {
        this.source = source;
        this.target = target;
        this.accelerator = accelerator;
    }

    /** Optimises a program and plans it. */
    public static Plan of(Program program, Target target, Accelerator accelerator) {
        Plan plan = new Plan(program, target, accelerator);
        plan.steps();
        return plan;
    }

    /** Returns the inputs that the program reads. A driver fills these in and no others. */
    public Set<Input> inputs() {
        return ports().keySet();
    }

    /** Returns the external instructions that are left after optimisation. */
    public List<Instruction> externals() {
        return optimized().externals();
    }

    /** Returns about how many bytes of registers and private memory one lane takes. */
    public long bytesPerLane() {
        return steps().bytesPerLane();
    }

    Prepared prepared() {
        return optimized().prepared();
    }

    Map<Input, Port> ports() {
        return optimized().ports();
    }

    private Optimized optimized() {
        Optimized known = optimized;
        if (known == null) {
            synchronized (optimizing) {
                known = optimized;
                if (known == null) {
                    known = optimize();
                    optimized = known;
                }
            }
        }
        return known;
    }

    private Optimized optimize() {
        Prepared prepared = Optimizer.prepare(source, target);
        Map<Input, Port> ports = new LinkedHashMap<>();
        List<Instruction> externals = new ArrayList<>();
        for (List<Node> nodes : List.of(prepared.prologue(), prepared.program().body())) {
            for (Instruction instruction : Nodes.instructions(nodes)) {
                if (instruction.operation() instanceof Input input) {
                    Temp value = instruction.result();
                    ports.putIfAbsent(
                            input,
                            new Port(
                                    ports.size(),
                                    input,
                                    value,
                                    prepared.rates().of(value).perLane()));
                } else if (instruction.operation() instanceof Operation.External) {
                    externals.add(instruction);
                }
            }
        }
        return new Optimized(prepared, ports, externals);
    }

    /** Two threads may both plan; either's steps will do, as a frame keeps those that it was made for. */
    Steps steps() {
        Steps known = steps;
        if (known == null) {
            known = Planner.plan(prepared());
            steps = known;
        }
        return known;
    }

    Compilation compilation(BatchShape shape) {
        return new Compilation(this, shape, accelerator);
    }

    /** Returns the compilation for the batches of a stage without workgroups. */
    synchronized Compilation compilation(int lanes, Device device) {
        HelperLanes helpers = device.helpers() == Helpers.ACTIVE ? HelperLanes.TAKE_PART : HelperLanes.STAY_OUT;
        for (Compilation known : compilations) {
            BatchShape shape = known.shape();
            if (shape.capacity() >= lanes
                    && shape.helpers() == helpers
                    && shape.subgroupSize() == device.subgroupSize()) {
                return known;
            }
        }
        int capacity = Math.max(USUAL_CAPACITY, lanes);
        compilations.add(compilation(
                new BatchShape(capacity, device.subgroupSize(), BatchShape.Workgroups.NONE, helpers, Map.of())));
        return compilations.getLast();
    }
}
