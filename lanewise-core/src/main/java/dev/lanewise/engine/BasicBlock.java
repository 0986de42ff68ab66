package dev.lanewise.engine;

/** A run of instructions without control flow. */
record BasicBlock(Action[] actions) implements Step {
    @Override
    public int run(Frame frame, int pc) {
        for (Action action : actions) {
            action.run(frame);
        }
        return pc + 1;
    }
}
