package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I32;
import static dev.lanewise.llvm.assembly.LlvmType.I64;

import dev.lanewise.backend.BatchShape;
import dev.lanewise.backend.FrameLayout;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.llvm.analysis.Analysis;
import dev.lanewise.llvm.analysis.Part;
import dev.lanewise.llvm.analysis.Summary;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.FunctionBuilder.Odds;
import dev.lanewise.llvm.assembly.FunctionBuilder.Variable;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The function for one region: its uniform work once, then the rest for each chunk. It returns 0 or a suspension. */
final class RegionFunction {
    /** Which lanes are on when a region starts. */
    enum Lanes {
        /** Those of the frame's mask. */
        SOME,
        /** Every lane that holds an invocation. */
        POPULATED,
        /** Every lane, as in the prologue. */
        ALL
    }

    private final Part.Region region;
    private final Unit unit;
    private final FunctionBuilder code;
    private final Chunk chunk;
    private final Values values;
    private final ChunkControl control;

    private RegionFunction(Unit unit, Part.Region region, Lanes lanes) {
        Analysis analysis = unit.analysis;
        BatchShape.Workgroups workgroup = analysis.shape().workgroup();
        int vectors = analysis.vectorsPerChunk(region.summary());
        int used = lanes == Lanes.ALL ? analysis.shape().capacity() : workgroup.usedLanes();
        this.region = region;
        this.unit = unit;
        this.code = new FunctionBuilder(unit.module);
        this.chunk =
                new Chunk(unit, code, vectors, workgroup.single() ? Math.ceilDiv(used, vectors * analysis.width()) : 0);
        this.values = new Values(chunk);
        this.control = new ChunkControl(chunk, values);
    }

    /** Emits the function, and returns its name. */
    static String emit(Unit unit, Part.Region region, Lanes lanes, String attributes) {
        RegionFunction function = new RegionFunction(unit, region, lanes);
        function.body(lanes);
        unit.ranges.leaveRegion();
        String name = unit.newFunction();
        function.code.terminate("ret i32 0");
        function.code.finish("internal i32 " + name + "(" + Unit.PARAMETERS + ") " + attributes);
        return name;
    }

    private void body(Lanes lanes) {
        List<Node> nodes = region.nodes();
        boolean perLane = region.summary().has(Summary.PER_LANE);
        int uniform = perLane ? 0 : nodes.size();
        while (uniform < nodes.size()
                && nodes.get(uniform) instanceof Instruction instruction
                && !unit.analysis.summaries().of(instruction).has(Summary.PER_LANE)) {
            uniform++;
        }
        String next = code.label();
        control.nodes(nodes.subList(0, uniform), next);
        if (!perLane) {
            code.place(next);
            return;
        }
        Operand count = chunk.count > 0 ? I64.constant(chunk.count) : chunksInBatch();
        Variable number = code.variable(I64.constant(0));
        String head = code.label();
        code.place(head);
        chunk.number = chunk.count == 1 ? I64.constant(0) : code.get(number);
        if (!isFull(lanes)) {
            Operand bits = code.load(LlvmType.integer(chunk.lanes()), chunk.maskAddress(unit.active, 0));
            code.jumpUnless(code.compare("ne", bits, 0), next, Odds.EVEN);
            chunk.active = chunk.loadMask(unit.active);
        }
        chunk(nodes.subList(uniform, nodes.size()));
        code.place(next);
        if (chunk.count != 1) {
            Operand following = code.add(chunk.number, 1);
            code.set(number, following);
            code.jumpIf(code.compare("ult", following, count), head, Odds.EVEN);
        }
    }

    private Operand chunksInBatch() {
        Operand lanes = code.load(I32, code.offset(Unit.FRAME, FrameLayout.LANES));
        return code.binary("udiv", code.resize(lanes, I64), chunk.lanes());
    }

    private boolean isFull(Lanes lanes) {
        int used = unit.analysis.shape().workgroup().usedLanes();
        return lanes == Lanes.ALL || (lanes == Lanes.POPULATED && used == chunk.count * chunk.lanes());
    }

    private void chunk(List<Node> nodes) {
        Variable[] left = region.summary().losesLanes()
                ? chunk.variables(chunk.same(chunk.masks.type().constant(0)))
                : null;
        String idle = code.label();
        control.nodes(nodes, idle);
        if (Nodes.continues(nodes)) {
            List<Operand[]> sources = new ArrayList<>();
            for (Part.Move move : region.moves()) {
                sources.add(values.vectors(move.source()));
            }
            for (int n = 0; n < sources.size(); n++) {
                chunk.store(
                        Objects.requireNonNull(
                                unit.analysis.slots().of(region.moves().get(n).target())),
                        sources.get(n));
            }
            if (left != null) {
                chunk.set(left, chunk.active);
            }
        }
        code.place(idle);
        if (left != null) {
            chunk.storeMask(unit.active, chunk.get(left));
        }
    }
}
