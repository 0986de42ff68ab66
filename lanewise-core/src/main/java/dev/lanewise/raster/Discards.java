package dev.lanewise.raster;

import dev.lanewise.device.Discard;
import dev.lanewise.ir.FragmentOperation;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import java.util.ArrayList;
import java.util.List;

/**
 * Gives {@code OpKill} a device's meaning, and stops quads that have only helpers left before they can loop for ever.
 * It works on a program as lowered, where values leave a body only through memory, so a demoted lane may simply run off
 * the end of the arm that killed it.
 */
final class Discards {
    private final Discard discard;
    private boolean demoted;

    private Discards(Discard discard) {
        this.discard = discard;
    }

    static Program apply(Program lowered, Discard discard) {
        return lowered.withBody(new Discards(discard).body(lowered.body()));
    }

    /** Returns whether a body can turn a lane into a helper or end it. */
    static boolean occurIn(List<Node> body) {
        for (Instruction instruction : Nodes.instructions(body)) {
            if (instruction.operation() == Operation.Helper.DEMOTE || isKill(instruction)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isKill(Node node) {
        return node instanceof Instruction instruction && instruction.operation() instanceof FragmentOperation.Kill;
    }

    private List<Node> body(List<Node> nodes) {
        List<Node> copy = new ArrayList<>(nodes.size());
        boolean killed = false;
        for (Node node : nodes) {
            boolean goesOn = killed && discard == Discard.DEMOTE;
            killed = isKill(node);
            switch (node) {
                case Instruction kill
                when isKill(kill) -> {
                    demoted = true;
                    copy.add(new Instruction(Operation.Helper.DEMOTE, List.of(), List.of(), kill.origin()));
                }
                case Instruction instruction -> {
                    demoted |= instruction.operation() == Operation.Helper.DEMOTE;
                    copy.add(instruction);
                }
                case Node.If branch ->
                    copy.add(new Node.If(
                            branch.condition(), body(branch.then()), body(branch.otherwise()), branch.origin()));
                case Node.Block block -> copy.add(new Node.Block(block.label(), body(block.body())));
                case Node.Loop loop -> loop(loop, copy);
                case Node.Exit _ when goesOn -> {}
                case Node.Exit _, Node.Jump _ -> copy.add(node);
            }
        }
        return copy;
    }

    private void loop(Node.Loop loop, List<Node> into) {
        List<Node> body = new ArrayList<>();
        if (occurIn(loop.body())) {
            stopIdleQuads(loop.origin(), body);
        } else if (demoted) {
            stopIdleQuads(loop.origin(), into);
        }
        body.addAll(body(loop.body()));
        into.add(new Node.Loop(loop.parameters(), loop.initial(), body, loop.next(), loop.origin()));
    }

    private static void stopIdleQuads(Origin origin, List<Node> into) {
        Temp idle = new Temp(Type.BOOL);
        into.add(new Instruction(new FragmentOperation.QuadIsIdle(), List.of(), List.of(idle), origin));
        into.add(new Node.If(idle, List.of(new Node.Exit(origin)), List.of(), origin));
    }
}
