package dev.lanewise.ir;

import java.util.List;

/** One statement of a program. Key maps of nodes by identity. */
public sealed interface Node permits Instruction, Node.If, Node.Block, Node.Loop, Node.Jump, Node.Exit {
    /** Lanes run one arm each; those that reach an arm's end go on together. */
    record If(Value condition, List<Node> then, List<Node> otherwise, Origin origin) implements Node {}

    /** Lanes go on together once all have jumped to the label. Only without parameters may they also run off the end. */
    record Block(Label label, List<Node> body) implements Node {}

    /** Lanes that reach the body's end start it again with {@code next} as the parameters. They leave only by a jump. */
    record Loop(List<Temp> parameters, List<Value> initial, List<Node> body, List<Value> next, Origin origin)
            implements Node {}

    /** Leaves the enclosing block that has this label. */
    record Jump(Label target, List<Value> arguments, Origin origin) implements Node {}

    /** Ends the invocation. */
    record Exit(Origin origin) implements Node {}
}
