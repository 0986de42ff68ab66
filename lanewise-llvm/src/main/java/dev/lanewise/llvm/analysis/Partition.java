package dev.lanewise.llvm.analysis;

import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import dev.lanewise.llvm.analysis.Part.Move;
import dev.lanewise.opt.Rates;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Cuts a program into regions, as few as its barriers, external operations and waits allow. */
final class Partition {
    /** The largest region. LLVM's time grows faster than a function does. */
    private static final int REGION_SIZE = 1200;

    private final Rates rates;
    private final Summaries summaries;
    private final Set<Temp> perLaneCopies = new HashSet<>();

    Partition(Rates rates, Summaries summaries) {
        this.rates = rates;
        this.summaries = summaries;
    }

    /** Returns whether a value, which may be the target of a move, differs between lanes. */
    boolean perLane(Value value) {
        return rates.of(value).perLane() || perLaneCopies.contains(value);
    }

    List<Part> of(List<Node> nodes) {
        List<Part> parts = new ArrayList<>();
        List<Node> run = new ArrayList<>();
        Summary sum = Summary.EMPTY;
        for (Node node : nodes) {
            Summary summary = summaries.of(node);
            if (!run.isEmpty() && !fitsRegion(sum.plus(summary))) {
                parts.add(new Part.Region(run, new ArrayList<>(), sum));
                run = new ArrayList<>();
                sum = Summary.EMPTY;
            }
            if (fitsRegion(summary)) {
                run.add(node);
                sum = sum.plus(summary);
            } else {
                addForBatch(node, parts);
            }
        }
        if (!run.isEmpty()) {
            parts.add(new Part.Region(run, new ArrayList<>(), sum));
        }
        return parts;
    }

    /** Atomics whose order shows take it from the interpreter: one instruction in all lanes, and then the next. */
    private static boolean fitsRegion(Summary summary) {
        return !summary.has(Summary.WHOLE_BATCH)
                && summary.size() <= REGION_SIZE
                && summary.orderedAtomics() <= 1
                && summary.uniformDepth() == Summary.NOWHERE;
    }

    private void addForBatch(Node node, List<Part> parts) {
        switch (node) {
            case Instruction instruction
            when instruction.operation() instanceof Operation.External ->
                parts.add(new Part.External(instruction, copy(instruction.operands(), parts)));
            case Instruction _ -> {
                if (summaries.mayWait()) {
                    parts.add(new Part.Barrier());
                }
            }
            case Node.If branch -> {
                Temp condition = copy(List.of(branch.condition()), parts).getFirst();
                parts.add(new Part.Branch(branch, condition, of(branch.then()), of(branch.otherwise())));
            }
            case Node.Block block -> parts.add(new Part.Block(block, of(block.body())));
            case Node.Loop loop -> {
                move(loop.parameters(), loop.initial(), parts);
                List<Part> body = of(loop.body());
                if (Nodes.continues(loop.body())) {
                    move(loop.parameters(), loop.next(), body);
                }
                parts.add(new Part.Loop(loop, body));
            }
            case Node.Jump jump -> {
                move(jump.target().parameters(), jump.arguments(), parts);
                parts.add(new Part.Goto(jump.target()));
            }
            case Node.Exit _ -> parts.add(new Part.Exit());
        }
    }

    private List<Temp> copy(List<Value> values, List<Part> parts) {
        List<Temp> copies = new ArrayList<>();
        for (Value value : values) {
            copies.add(new Temp(value.type()));
            if (perLane(value)) {
                perLaneCopies.add(copies.getLast());
            }
        }
        move(copies, values, parts);
        return copies;
    }

    private void move(List<Temp> targets, List<Value> sources, List<Part> parts) {
        List<Move> perLane = new ArrayList<>();
        List<Move> uniform = new ArrayList<>();
        boolean splats = false;
        for (int n = 0; n < targets.size(); n++) {
            if (!targets.get(n).equals(sources.get(n))) {
                (perLane(targets.get(n)) ? perLane : uniform).add(new Move(targets.get(n), sources.get(n)));
                splats |= perLane(targets.get(n)) && !perLane(sources.get(n));
            }
        }
        if (!perLane.isEmpty()) {
            // The last per-lane work still has the values in its registers.
            int last = parts.size() - 1;
            while (!splats && last > 0 && parts.get(last) instanceof Part.Region region && isUniform(region)) {
                last--;
            }
            if (last >= 0 && parts.get(last) instanceof Part.Region region && !isUniform(region)) {
                region.moves().addAll(perLane);
            } else {
                parts.add(new Part.Region(List.of(), perLane, Summary.of(Summary.PER_LANE)));
            }
        }
        if (!uniform.isEmpty()) {
            parts.add(new Part.UniformMoves(uniform));
        }
    }

    private static boolean isUniform(Part.Region region) {
        return !region.summary().has(Summary.PER_LANE);
    }
}
