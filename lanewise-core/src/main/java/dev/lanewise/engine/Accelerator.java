package dev.lanewise.engine;

/** Decides when programs get machine code. */
public interface Accelerator {
    /** Called before the interpreter does more of a program's work. It may install code at once, later, or never. */
    void consider(Compilation compilation);
}
