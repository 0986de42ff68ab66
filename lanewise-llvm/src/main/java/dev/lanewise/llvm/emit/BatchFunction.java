package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I32;
import static dev.lanewise.llvm.assembly.LlvmType.I64;

import dev.lanewise.backend.BatchShape;
import dev.lanewise.backend.FrameLayout;
import dev.lanewise.backend.MachineCode;
import dev.lanewise.backend.Suspension;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import dev.lanewise.llvm.analysis.Analysis;
import dev.lanewise.llvm.analysis.Part;
import dev.lanewise.llvm.analysis.Slots;
import dev.lanewise.llvm.analysis.Summary;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.FunctionBuilder.Odds;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import dev.lanewise.llvm.emit.RegionFunction.Lanes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The function that takes a whole batch through its parts. It moves lanes between masks just as the interpreter does,
 * and keeps nothing in registers from one part to the next, so it can return anywhere and be entered there again.
 */
final class BatchFunction {
    private final Unit unit;
    private final Analysis analysis;
    private final FunctionBuilder code;
    private final LlvmType maskType;
    private final Map<Integer, String> entries = new LinkedHashMap<>();
    private final Map<Label, String> ends = new HashMap<>();
    private final String done;
    private Lanes lanes = Lanes.ALL;
    private int level;
    private boolean polling;

    BatchFunction(Unit unit) {
        this.unit = unit;
        this.analysis = unit.analysis;
        this.code = new FunctionBuilder(unit.module);
        this.maskType = I64.times(analysis.shape().capacity() / 64);
        this.done = code.label();
    }

    /** Emits {@code i32 batch(frame, columns, rows, i32 entry)}. */
    void emit() {
        String dispatch = code.label();
        code.jump(dispatch);
        enter(MachineCode.PROLOGUE);
        parts(analysis.prologue(), done);
        code.terminate("ret i32 " + MachineCode.DONE);

        BatchShape.Workgroups workgroup = analysis.shape().workgroup();
        boolean mayWait = analysis.summaries().mayWait();
        lanes = workgroup.single() && workgroup.dense() && !mayWait ? Lanes.POPULATED : Lanes.SOME;
        int live = analysis.slots().mask();
        enter(MachineCode.START);
        store(live, load(unit.active));
        String start = code.label();
        code.place(start);
        parts(analysis.body(), done);
        code.place(done);
        if (workgroup.single() && !mayWait) {
            String last = code.label();
            new NextWorkgroup(unit, code).emit(last);
            store(unit.active, load(live));
            code.jump(start);
            code.place(last);
        }
        code.terminate("ret i32 " + MachineCode.DONE);

        code.place(dispatch);
        StringBuilder cases = new StringBuilder();
        entries.forEach((entry, label) -> cases.append(" i32 " + entry + ", label %" + label));
        code.terminate("switch i32 %entry, label %" + entries.get(MachineCode.START) + " [" + cases + " ]");
        code.finish("internal i32 @batch(" + Unit.PARAMETERS + ", i32 %entry) #0");
    }

    private void enter(int entry) {
        String label = code.label();
        entries.put(entry, label);
        code.place(label);
    }

    private void suspend(Suspension suspension) {
        int number = unit.add(suspension);
        code.terminate("ret i32 " + number);
        enter(number);
    }

    private Operand load(int mask) {
        return code.load(maskType, code.offset(Unit.COLUMNS, mask));
    }

    private void store(int mask, Operand bits) {
        code.store(bits, code.offset(Unit.COLUMNS, mask));
    }

    private void idleUnlessAny(Operand mask, String idle) {
        Operand any = code.call(I64, "llvm.vector.reduce.or." + maskType.suffix(), mask);
        code.jumpUnless(code.compare("ne", any, 0), idle, Odds.EVEN);
    }

    private Slots.Slot slot(Value value) {
        return Objects.requireNonNull(analysis.slots().of(value));
    }

    private void parts(List<Part> parts, String idle) {
        for (Part part : parts) {
            switch (part) {
                case Part.Region region -> region(region, idle);
                case Part.UniformMoves uniform -> move(uniform.moves());
                case Part.Branch branch when analysis.perLane(branch.condition()) -> split(branch, idle);
                case Part.Branch branch -> branch(branch, idle);
                case Part.Block block -> block(block, idle);
                case Part.Loop loop -> loop(loop, idle);
                case Part.Goto jump -> code.jump(Objects.requireNonNull(ends.get(jump.target())));
                case Part.Exit _ -> code.jump(done);
                case Part.External external ->
                    suspend(new Suspension.External(
                            external.instruction(),
                            forEngine(external.operands()),
                            forEngine(external.instruction().results())));
                case Part.Barrier _ -> {
                    String end = code.label();
                    Operand split = code.load(I32, code.offset(Unit.FRAME, FrameLayout.SPLIT));
                    code.jumpIf(code.compare("eq", split, 0), end, Odds.LIKELY);
                    suspend(new Suspension.Barrier());
                    code.place(end);
                }
            }
        }
    }

    private List<FrameLayout.Slot> forEngine(List<Temp> temps) {
        List<FrameLayout.Slot> slots = new ArrayList<>();
        for (Temp temp : temps) {
            slots.add(slot(temp).forEngine());
        }
        return slots;
    }

    private void region(Part.Region region, String idle) {
        Summary summary = region.summary();
        boolean tiny = !summary.has(Summary.PER_LANE) && summary.size() <= 32;
        String name = RegionFunction.emit(unit, region, lanes, tiny ? "alwaysinline #0" : "noinline #0");
        Operand outcome = code.value(I32, "call i32 " + name + "(ptr %frame, ptr %columns, ptr %rows)");
        if (summary.has(Summary.MAY_STOP)) {
            String next = code.label();
            code.jumpIf(code.compare("eq", outcome, 0), next, Odds.LIKELY);
            code.terminate("ret " + outcome);
            code.place(next);
        }
        if (summary.losesLanes()) {
            lanes = Lanes.SOME;
            if (Nodes.continues(region.nodes())) {
                idleUnlessAny(load(unit.active), idle);
            } else {
                code.jump(idle);
            }
        }
    }

    private void move(List<Part.Move> moves) {
        List<Operand> sources = new ArrayList<>();
        for (Part.Move move : moves) {
            sources.add(
                    move.source() instanceof Constant constant
                            ? Arithmetic.scalarType(constant.type()).constant(constant.bits())
                            : Chunk.loadScalar(code, slot(move.source())));
        }
        for (int n = 0; n < moves.size(); n++) {
            Chunk.storeScalar(code, slot(moves.get(n).target()), sources.get(n));
        }
    }

    private Lanes after(Node node, Lanes before) {
        return analysis.summaries().of(node).losesLanes() ? Lanes.SOME : before;
    }

    private void branch(Part.Branch branch, String idle) {
        Lanes before = lanes;
        String otherwise = code.label();
        String end = code.label();
        code.jumpUnless(Chunk.loadScalar(code, slot(branch.condition())), otherwise, Odds.EVEN);
        parts(branch.then(), idle);
        code.jump(end);
        code.place(otherwise);
        lanes = before;
        parts(branch.otherwise(), idle);
        code.place(end);
        lanes = after(branch.node(), before);
    }

    private void split(Part.Branch branch, String idle) {
        Lanes before = lanes;
        int waiting = unit.waiting(level++);
        String swap = code.label();
        String join = code.label();
        Operand active = load(unit.active);
        Operand taken = code.binary("and", active, load(slot(branch.condition()).offset()));
        store(waiting, code.binary("xor", active, taken));
        store(unit.active, taken);
        idleUnlessAny(taken, swap);
        lanes = Lanes.SOME;
        parts(branch.then(), swap);
        code.place(swap);
        if (!branch.otherwise().isEmpty()) {
            Operand others = load(waiting);
            store(waiting, load(unit.active));
            store(unit.active, others);
            idleUnlessAny(others, join);
            lanes = Lanes.SOME;
            parts(branch.otherwise(), join);
        }
        code.place(join);
        join(waiting, idle);
        lanes = after(branch.node(), before);
    }

    private void join(int waiting, String idle) {
        Operand both = code.binary("or", load(unit.active), load(waiting));
        store(unit.active, both);
        store(waiting, maskType.constant(0));
        idleUnlessAny(both, idle);
        level--;
    }

    private void block(Part.Block block, String idle) {
        Lanes before = lanes;
        Label label = block.node().label();
        String end = code.label();
        if (analysis.rates().divergent(label)) {
            int waiting = unit.waiting(level++);
            unit.waitingAt.put(label, waiting);
            parts(block.body(), end);
            code.place(end);
            join(waiting, idle);
        } else {
            ends.put(label, end);
            parts(block.body(), idle);
            code.place(end);
        }
        lanes = after(block.node(), before);
    }

    private void loop(Part.Loop loop, String idle) {
        Node.Loop node = loop.node();
        boolean mayWait = analysis.summaries().mayWait();
        boolean outer = polling;
        polling = outer || (mayWait && analysis.summaries().polling().polls(node));
        lanes = after(node, lanes);
        unit.ranges.enter(node);
        String head = code.label();
        code.place(head);
        parts(loop.body(), idle);
        if (mayWait) {
            Operand address = code.offset(Unit.FRAME, FrameLayout.FUEL);
            Operand fuel = code.add(code.load(I32, address), -1);
            code.store(fuel, address);
            code.jumpIf(code.compare("sgt", fuel, 0), head, Odds.LIKELY);
            int idleEntry = MachineCode.PROLOGUE - entries.size();
            entries.put(idleEntry, idle);
            suspend(new Suspension.Pause(node.origin(), polling, idleEntry));
        } else {
            ChunkControl.pollStop(unit, code, node.origin());
        }
        code.jump(head);
        polling = outer;
    }
}
