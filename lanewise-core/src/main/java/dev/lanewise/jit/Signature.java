package dev.lanewise.jit;

import dev.lanewise.engine.Address;
import dev.lanewise.ir.Type;
import java.util.ArrayList;
import java.util.List;

/** What a kernel takes, in order: arrays, and uniform 32-bit words. */
final class Signature {
    /** The word that is -1 in a real call. A warm-up clears it to lead a kernel into branches that its data would not. */
    static final int REAL = 0;

    /** A register, and its place among the arrays or the words. */
    record Register(int register, Type type, int place) {}

    /**
     * Accesses that differ only in the uniform part of their index. They share two arrays, the memory and a table.
     *
     * @param owned whether they are stores that may write back the words between their own, as no other thread has the memory
     * @param offsets for each access the register of that part, and the first of its {@link Form#words} words
     */
    record Group(Address address, Form form, boolean store, boolean owned, int array, List<Register> offsets) {}

    /** Where one access finds its arguments. */
    record Access(Form form, boolean owned, int array, int word, int groupWord) {}

    final List<Register> vectors = new ArrayList<>();
    final List<Register> scalars = new ArrayList<>();
    final List<Group> groups = new ArrayList<>();

    /** The type of each array's elements; {@code BOOL} for a mask. */
    final List<Type> arrays = new ArrayList<>();

    int words = REAL + 1;
    private int indices = -1;

    int vector(int register, Type type) {
        for (Register known : vectors) {
            if (known.register() == register) {
                return known.place();
            }
        }
        vectors.add(new Register(register, type, array(type)));
        return arrays.size() - 1;
    }

    int scalar(int register, Type type) {
        scalars.add(new Register(register, type, words));
        return words++;
    }

    Access access(Address address, Form form, boolean store, boolean owned) {
        Group group = group(address, form, store, owned);
        group.offsets().add(new Register(address.uniform(), Type.I32, words));
        words += form.words();
        return new Access(
                form,
                group.owned(),
                group.array(),
                words - form.words(),
                group.offsets().getFirst().place());
    }

    private Group group(Address address, Form form, boolean store, boolean owned) {
        for (Group group : groups) {
            if (group.address().handle() == address.handle()
                    && group.address().pattern() == address.pattern()
                    && group.store() == store
                    && group.form().equals(form)) {
                return group;
            }
        }
        groups.add(new Group(address, form, store, owned, array(Type.I32), new ArrayList<>()));
        array(Type.I32);
        return groups.getLast();
    }

    /** Returns the place of the array through which gathers take their indices. */
    int indices() {
        if (indices < 0) {
            indices = array(Type.I32);
        }
        return indices;
    }

    /** Returns the place of that array, or -1 if the kernel has no use for it. */
    int indicesIfUsed() {
        return indices;
    }

    boolean gathers() {
        return groups.stream()
                .anyMatch(group -> group.form() instanceof Form.Gather || group.form() instanceof Form.Computed);
    }

    private int array(Type type) {
        arrays.add(type);
        return arrays.size() - 1;
    }
}
