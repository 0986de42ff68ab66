package dev.lanewise.jit;

import dev.lanewise.engine.Address;
import dev.lanewise.ir.Type;
import java.util.ArrayList;
import java.util.List;

/** What a kernel takes, in order: arrays, and uniform 32-bit words. */
final class Signature {
    /** An access. It takes two arrays, the memory and a table, and {@link Form#words} words. */
    record Access(Address address, Form form, boolean store, int array, int word) {}

    /** A register, and its place among the arrays or the words. */
    record Register(int register, Type type, int place) {}

    final List<Register> vectors = new ArrayList<>();
    final List<Register> scalars = new ArrayList<>();
    final List<Access> accesses = new ArrayList<>();

    /** The type of each array's elements; {@code BOOL} for a mask. */
    final List<Type> arrays = new ArrayList<>();

    int words;
    private int indices = -1;

    int vector(int register, Type type) {
        for (Register known : vectors) {
            if (known.register() == register) {
                return known.place();
            }
        }
        vectors.add(new Register(register, type, arrays.size()));
        arrays.add(type);
        return arrays.size() - 1;
    }

    int scalar(int register, Type type) {
        scalars.add(new Register(register, type, words));
        return words++;
    }

    Access access(Address address, Form form, boolean store) {
        Access access = new Access(address, form, store, arrays.size(), words);
        accesses.add(access);
        arrays.add(Type.I32);
        arrays.add(Type.I32);
        words += form.words();
        return access;
    }

    /** Returns the place of the array through which gathers take their indices. */
    int indices() {
        if (indices < 0) {
            indices = arrays.size();
            arrays.add(Type.I32);
        }
        return indices;
    }

    /** Returns the place of that array, or -1 if the kernel has no use for it. */
    int indicesIfUsed() {
        return indices;
    }
}
