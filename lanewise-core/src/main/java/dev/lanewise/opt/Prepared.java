package dev.lanewise.opt;

import dev.lanewise.ir.Node;
import dev.lanewise.ir.Program;
import java.util.List;

/**
 * A program in the form that the engine runs. Loads and stores are of at most one word; the index of an access
 * is its operand 1, which is zero or per lane, plus its last operand, which is uniform.
 *
 * @param prologue the instructions whose results are the same in every batch; they run once per dispatch and thread
 */
public record Prepared(List<Node> prologue, Program program, Rates rates) {}
