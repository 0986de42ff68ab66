package dev.lanewise.ir;

/** One scalar per invocation. */
public sealed interface Value permits Constant, Temp {
    Type type();
}
