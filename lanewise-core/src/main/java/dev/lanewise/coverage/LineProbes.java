package dev.lanewise.coverage;

import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Puts a probe at the start of each run of instructions that enters new lines. */
final class LineProbes {
    /** Tells that the active lanes are about to run these lines. */
    record Lines(List<Location> locations) implements Operation.External {
        @Override
        public Effect effect() {
            return Effect.WRITES;
        }
    }

    private LineProbes() {}

    static Program addTo(Program program) {
        return program.withBody(probed(program.body(), Set.of()));
    }

    static List<Location> linesOf(Program probed) {
        List<Location> all = new ArrayList<>();
        for (Instruction instruction : Nodes.instructions(probed.body())) {
            if (instruction.operation() instanceof Lines lines) {
                all.addAll(lines.locations());
            }
        }
        return all;
    }

    /** {@code entered} are the lines that all lanes here have been counted on. */
    private static List<Node> probed(List<Node> body, Set<Location> entered) {
        Set<Location> counted = new HashSet<>(entered);
        List<Node> probed = new ArrayList<>();
        for (int start = 0, end; start < body.size(); start = end) {
            end = start + 1;
            while (end < body.size() && body.get(end - 1) instanceof Instruction) {
                end++;
            }
            List<Location> lines = new ArrayList<>();
            for (Node node : body.subList(start, end)) {
                enter(node, counted, lines);
            }
            if (!lines.isEmpty()) {
                probed.add(new Instruction(new Lines(lines), List.of(), List.of(), new Origin(lines.getFirst(), -1)));
            }
            probed.addAll(body.subList(start, end - 1));
            probed.add(inside(body.get(end - 1), counted));
        }
        return probed;
    }

    private static void enter(Node node, Set<Location> counted, List<Location> lines) {
        Origin origin = switch (node) {
            case Instruction in -> in.operation() instanceof Operation.Declare ? null : in.origin();
            case Node.If branch -> branch.origin();
            case Node.Jump jump -> jump.origin();
            case Node.Exit exit -> exit.origin();
            case Node.Block _, Node.Loop _ -> null;
        };
        if (origin != null && origin.location().line() > 0 && counted.add(origin.location())) {
            lines.add(origin.location());
        }
    }

    private static Node inside(Node node, Set<Location> counted) {
        return switch (node) {
            case Node.If branch ->
                new Node.If(
                        branch.condition(),
                        probed(branch.then(), counted),
                        probed(branch.otherwise(), counted),
                        branch.origin());
            case Node.Block block -> new Node.Block(block.label(), probed(block.body(), counted));
            case Node.Loop loop ->
                new Node.Loop(
                        loop.parameters(), loop.initial(), probed(loop.body(), Set.of()), loop.next(), loop.origin());
            default -> node;
        };
    }
}
