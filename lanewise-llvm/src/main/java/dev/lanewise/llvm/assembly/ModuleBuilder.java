package dev.lanewise.llvm.assembly;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Collects functions, and the declarations and constants that they need. */
public final class ModuleBuilder {
    private final StringBuilder text = new StringBuilder();
    private final Set<String> declared = new HashSet<>();
    private final Map<String, Operand> tables = new HashMap<>();
    private int instructions;

    /** Returns the address of a constant that lies on a cache line. */
    public Operand table(Operand contents) {
        String key = contents.toString();
        Operand address = tables.get(key);
        if (address == null) {
            address = new Operand(LlvmType.PTR, "@table" + tables.size());
            tables.put(key, address);
            add(address.name() + " = private constant " + key + ", align 64\n", 0);
        }
        return address;
    }

    void declare(LlvmType result, String name, Operand... arguments) {
        if (declared.add(name)) {
            text.append("declare ").append(result).append(" @").append(name).append('(');
            for (int n = 0; n < arguments.length; n++) {
                text.append(n == 0 ? "" : ", ").append(arguments[n].type());
            }
            text.append(")\n");
        }
    }

    /** Adds a definition that has this many instructions. */
    public void add(CharSequence definition, int size) {
        text.append(definition);
        instructions += size;
    }

    public int instructions() {
        return instructions;
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
