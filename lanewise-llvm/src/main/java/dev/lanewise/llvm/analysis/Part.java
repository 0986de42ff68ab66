package dev.lanewise.llvm.analysis;

import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import java.util.List;

/** A step that the whole batch takes together. Key maps of parts by identity. */
public sealed interface Part {
    /** Copies a value. The moves of one list happen at once. */
    record Move(Temp target, Value source) {}

    /**
     * Nodes that each <i>chunk</i>, a few vectors of lanes, runs to their end before the next chunk starts.
     *
     * @param moves of per-lane values, made by the lanes that reach the end
     */
    record Region(List<Node> nodes, List<Move> moves, Summary summary) implements Part {}

    record UniformMoves(List<Move> moves) implements Part {}

    /** {@code condition} is the target of an earlier move. */
    record Branch(Node.If node, Temp condition, List<Part> then, List<Part> otherwise) implements Part {}

    record Block(Node.Block node, List<Part> body) implements Part {}

    /** The moves to its parameters are parts before it and at the end of its body. */
    record Loop(Node.Loop node, List<Part> body) implements Part {}

    /** Takes all lanes of a block to its end. */
    record Goto(Label target) implements Part {}

    /** Ends every lane that is left. */
    record Exit() implements Part {}

    /** {@code operands} are the targets of earlier moves. */
    record External(Instruction instruction, List<Temp> operands) implements Part {}

    /** A workgroup barrier in a program whose batches may be split. */
    record Barrier() implements Part {}
}
