package dev.lanewise.llvm.matrix;

import static dev.lanewise.llvm.assembly.LlvmType.PTR;

import dev.lanewise.ir.MatrixLayout;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import java.util.Arrays;

/**
 * One subgroup's matrix on the stack, as its lanes hold it: their first elements side by side, then their second.
 *
 * @param address of the first lane's first element
 * @param pitch the elements from one of a lane's to its next
 * @param elements see {@link MatrixLayout#elements}
 */
record StagedMatrix(
        FunctionBuilder code, MatrixLayout layout, Operand address, LlvmType element, int pitch, int[] elements) {
    StagedMatrix(FunctionBuilder code, MatrixLayout layout, String parameter, LlvmType element, int pitch) {
        this(code, layout, new Operand(PTR, parameter), element, pitch, layout.elements());
    }

    /** Returns the vectors of this length that hold the {@code wanted} elements, taken from their owners. */
    Operand[] read(int length, int[] wanted) {
        Operand[] held = new Operand[elements.length / length];
        for (int n = 0; n < held.length; n++) {
            held[n] = code.load(element.times(length), at(n * length));
        }
        return Permutation.apply(
                code,
                held,
                Arrays.stream(elements).map(number -> Math.max(number, -1)).toArray(),
                wanted);
    }

    /** Writes all elements and their copies, from vectors that hold the {@code given} ones. */
    void write(Operand[] vectors, int[] given) {
        Operand[] held = Permutation.apply(code, vectors, given, numbers());
        for (int n = 0; n < held.length; n++) {
            code.store(held[n], at(n * held[n].type().count()));
        }
    }

    /** Returns the element in each place, whether it is owned or a copy. */
    int[] numbers() {
        return Arrays.stream(elements).map(number -> Math.max(number, ~number)).toArray();
    }

    /** Returns the place of each element's owner. */
    int[] owners() {
        int[] owners = new int[layout.count()];
        for (int place = 0; place < elements.length; place++) {
            if (elements[place] >= 0) {
                owners[elements[place]] = place;
            }
        }
        return owners;
    }

    /** Returns how many elements a place lies from the first. */
    int distance(int place) {
        return place / layout.subgroupSize() * pitch + place % layout.subgroupSize();
    }

    Operand at(int place) {
        return code.offset(address, (long) distance(place) * element.bits() / 8);
    }
}
