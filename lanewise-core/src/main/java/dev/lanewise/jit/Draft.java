package dev.lanewise.jit;

import java.util.function.Consumer;

/** A kernel's class file, what it takes, and where it goes once it can be used. */
record Draft(byte[] bytes, Signature signature, Consumer<Kernel> install) {}
