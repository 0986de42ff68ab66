package dev.lanewise.lower.memory;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Value;
import dev.lanewise.ir.Workgroup;
import dev.lanewise.lower.Constants;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.Port;
import dev.lanewise.lower.StageVariable;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.lower.stage.Inputs;
import dev.lanewise.lower.stage.MeshInstructions;
import dev.lanewise.lower.stage.Ports;
import dev.lanewise.lower.stage.Workgroups;
import dev.lanewise.spirv.Decoration;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.PointerType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Gives variables their memories and first contents. A global one gets them when it is first used. */
public final class Variables {
    /** Every inlined call has its own copy of a local up to this size, so that each can become values on its own. */
    private static final int MAX_COPIED_BYTES = 256;

    private final Context context;
    private final Set<Integer> lazy = new HashSet<>();
    private final Set<Integer> builtIns = new TreeSet<>();
    private final List<StageVariable> stageVariables = new ArrayList<>();
    private final Map<Integer, Integer> largeLocals = new HashMap<>();
    private Workgroup workgroup = Workgroup.NONE;
    private boolean explicitWorkgroup;
    private int aliasedMemory = -1;

    public Variables(Context context) {
        this.context = context;
    }

    /** Returns whether a name is one that the shader's author wrote, and not a compiler's. */
    static boolean isAuthors(String name) {
        return !name.isEmpty()
                && name.charAt(0) != '%'
                && !name.equals("param")
                && !name.equals("indexable")
                && !name.startsWith("param.var.");
    }

    /** Leaves a global variable or undefined value until something uses it. */
    public void defer(SpirvInstruction global) {
        lazy.add(global.resultId());
    }

    /** Returns whether {@link #defineGlobal} is still to be called. */
    public boolean isLazy(SpirvInstruction in) {
        return lazy.contains(in.resultId());
    }

    /** Returns whether workgroup variables are blocks, which have explicit layouts and share one memory. */
    public boolean explicitWorkgroup() {
        return explicitWorkgroup;
    }

    Memory.Space outputSpace() {
        int model = context.entryPoint().model();
        return Workgroups.isMesh(model) || model == SpvExecutionModelTaskNV
                ? Memory.Simple.WORKGROUP_INTERFACE
                : Memory.Simple.OUTPUT;
    }

    public Workgroup workgroup() {
        return workgroup;
    }

    public List<Integer> builtIns() {
        return List.copyOf(builtIns);
    }

    public void usesBuiltIn(int builtIn) {
        builtIns.add(builtIn);
    }

    public List<StageVariable> stageVariables() {
        return List.copyOf(stageVariables);
    }

    /** Declares the outputs, which the next stage sees whether or not they are written. */
    public void begin(Workgroup own) {
        workgroup = own;
        context.memories().setWorkgroup(own);
        for (int id : context.entryPoint().interfaceIds()) {
            SpirvInstruction variable = context.module().definition(id);
            int storageClass = variable.operand(0);
            if (storageClass == SpvStorageClassWorkgroup) {
                explicitWorkgroup |=
                        context.module().decorated(dataType(variable).id(), SpvDecorationBlock);
            } else if (storageClass == SpvStorageClassOutput
                    || storageClass == SpvStorageClassTaskPayloadWorkgroupEXT) {
                context.pointer(id);
            }
        }
        // Blocks alias, so one that is never used still initialises the others.
        for (int id : explicitWorkgroup ? context.entryPoint().interfaceIds() : List.<Integer>of()) {
            SpirvInstruction variable = context.module().definition(id);
            if (variable.operand(0) == SpvStorageClassWorkgroup && initializer(variable) != 0) {
                context.pointer(id);
            }
        }
    }

    private static int initializer(SpirvInstruction variable) {
        return variable.operand(variable.opcode() == SpvOpVariable ? 1 : 2, 0);
    }

    public void defineGlobal(SpirvInstruction in) {
        lazy.remove(in.resultId());
        if (in.opcode() != SpvOpVariable && in.opcode() != SpvOpUntypedVariableKHR) {
            context.define(in, Constants.filled(context, in));
            return;
        }
        int storageClass = in.operand(0);
        TypeLayout layout = context.layouts().in(storageClass, dataType(in));
        switch (storageClass) {
            case SpvStorageClassUniform,
                    SpvStorageClassStorageBuffer,
                    SpvStorageClassUniformConstant,
                    SpvStorageClassPushConstant ->
                context.define(in, context.descriptors().declare(in.resultId(), storageClass, layout));
            case SpvStorageClassPrivate -> {
                if (!definesTable(in, layout)) {
                    define(in, layout, allocate(in, Memory.Simple.PRIVATE, layout));
                }
            }
            case SpvStorageClassWorkgroup -> define(in, layout, workgroupMemory(in, layout));
            case SpvStorageClassInput -> {
                // A mesh shader of the NV extension reads its task's outputs as inputs.
                boolean payload = Workgroups.isMesh(context.entryPoint().model()) && isPerTask(in, layout);
                Pointer pointer =
                        defineStage(in, payload ? Memory.Simple.WORKGROUP_INTERFACE : Memory.Simple.PRIVATE, layout);
                if (!payload) {
                    Inputs.fill(context, pointer, stageVariables.getLast().ports());
                }
            }
            case SpvStorageClassOutput -> {
                defineStage(in, outputSpace(), layout);
                int builtIn = context.module().decorationValue(in.resultId(), SpvDecorationBuiltIn, -1);
                if (builtIn >= 0) {
                    usesBuiltIn(builtIn);
                }
            }
            case SpvStorageClassTaskPayloadWorkgroupEXT -> defineStage(in, Memory.Simple.WORKGROUP_INTERFACE, layout);
            default ->
                throw context.unsupported("a global variable in " + Names.STORAGE_CLASS.of(storageClass) + " storage");
        }
    }

    void defineLocal(SpirvInstruction in) {
        if (in.operand(0) != SpvStorageClassFunction) {
            throw context.invalid("lies in a function but not in Function storage");
        }
        TypeLayout layout = context.layouts().in(SpvStorageClassFunction, dataType(in));
        if (definesTable(in, layout)) {
            return;
        }
        Integer memory = largeLocals.get(in.resultId());
        if (memory == null) {
            memory = allocate(in, Memory.Simple.PRIVATE, layout);
            if (layout.size() > MAX_COPIED_BYTES) {
                largeLocals.put(in.resultId(), memory);
            }
        }
        context.builder().effect(new Operation.Declare(), Constant.i32(memory));
        define(in, layout, memory);
    }

    private boolean definesTable(SpirvInstruction in, TypeLayout layout) {
        if (!context.tables().isTable(in.resultId())) {
            return false;
        }
        String name = isAuthors(name(in, layout)) ? name(in, layout) : "constant array";
        Value handle = Constant.i32(context.tables().memory(in.resultId(), name, layout));
        context.define(in, Pointer.to(in.operand(0), layout, handle, name, 0, 0));
        return true;
    }

    private boolean isPerTask(SpirvInstruction in, TypeLayout layout) {
        return context.module().decorated(in.resultId(), SpvDecorationPerTaskNV)
                || context.module().memberDecoration(layout.type().id(), 0, SpvDecorationPerTaskNV) != null;
    }

    private SpirvType dataType(SpirvInstruction variable) {
        if (variable.opcode() == SpvOpUntypedVariableKHR) {
            return context.module().type(variable.operand(1));
        }
        if (!(context.resultType(variable) instanceof PointerType pointer)
                || pointer.storageClass() != variable.operand(0)) {
            throw context.invalid("uses a variable whose type is no pointer to its storage class");
        }
        return context.module().type(pointer.pointeeId());
    }

    private int workgroupMemory(SpirvInstruction in, TypeLayout layout) {
        if (!explicitWorkgroup) {
            return allocate(in, Memory.Simple.WORKGROUP, layout);
        }
        if (aliasedMemory < 0) {
            aliasedMemory = context.memories().add(Memory.Simple.WORKGROUP, name(in, layout), layout.shape(), 0);
        }
        context.memories().grow(aliasedMemory, layout.shape(), (layout.size() + 3) & ~3L);
        return aliasedMemory;
    }

    private int allocate(SpirvInstruction in, Memory.Space space, TypeLayout layout) {
        return context.memories().add(space, name(in, layout), layout.shape(), layout.size());
    }

    /** A block without an instance name goes by its type's; a variable without any name, by its id. */
    private String name(SpirvInstruction in, TypeLayout layout) {
        String name = context.module().name(in.resultId());
        if (name.isEmpty() && context.module().decorated(layout.type().id(), SpvDecorationBlock)) {
            name = context.module().name(layout.type().id());
        }
        return name.isEmpty() ? "%".concat(Integer.toString(in.resultId())) : name;
    }

    private Pointer defineStage(SpirvInstruction in, Memory.Space space, TypeLayout layout) {
        int memory = allocate(in, space, layout);
        List<Port> ports = List.of();
        if (space != Memory.Simple.WORKGROUP_INTERFACE) {
            ports = Ports.of(context, in, layout, memory, false);
        } else if (in.operand(0) == SpvStorageClassOutput
                && !isPerTask(in, layout)
                && context.entryPoint().model() == SpvExecutionModelTaskNV) {
            ports = Ports.of(context, in, layout, memory, false);
        } else if (in.operand(0) == SpvStorageClassOutput
                && Workgroups.isMesh(context.entryPoint().model())) {
            MeshInstructions.requireOneView(context, in, layout);
            ports = Ports.of(context, in, layout, memory, layout.type() instanceof SpirvType.ArrayType);
        }
        stageVariables.add(new StageVariable(in.resultId(), in.operand(0), layout.type(), memory, ports));
        return define(in, layout, memory);
    }

    private Pointer define(SpirvInstruction in, TypeLayout layout, int memory) {
        int qualifiers = Qualifiers.of(context.module(), in.resultId(), Decoration.WHOLE);
        Pointer pointer = Pointer.to(in.operand(0), layout, Constant.i32(memory), name(in, layout), qualifiers, 0);
        int initializer = initializer(in);
        if (initializer != 0) {
            Initializers.apply(context, pointer, initializer);
        }
        context.define(in, pointer);
        return pointer;
    }
}
