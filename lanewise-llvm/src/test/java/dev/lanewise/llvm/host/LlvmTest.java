package dev.lanewise.llvm.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lanewise.backend.CannotCompileException;
import dev.lanewise.llvm.Compilers;
import org.junit.jupiter.api.Test;

class LlvmTest {
    private static final String ADD = "define i64 @f(i64 %a, i64 %b) {\n%c = add i64 %a, %b\nret i64 %c\n}";

    @Test
    void aFaultyModuleFailsWithoutHarmToTheProcessOrToLaterOnes() throws CannotCompileException {
        Cpu cpu = Compilers.hostCpu();
        Llvm llvm = Llvm.get(Runnable::run);
        String usedBeforeDefined = "define i64 @f() {\n%a = add i64 %b, 1\n%b = add i64 1, 1\nret i64 %a\n}";
        assertThrows(IllegalStateException.class, () -> llvm.compile(usedBeforeDefined, cpu));

        String forAnotherCpu = "declare i32 @llvm.amdgcn.workitem.id.x()\n"
                + "define i32 @f() {\n%a = call i32 @llvm.amdgcn.workitem.id.x()\nret i32 %a\n}";
        assertThrows(GuardedCalls.FatalError.class, () -> llvm.compile(forAnotherCpu, cpu));

        assertEquals(5, LoadedObject.load(llvm.compile(ADD, cpu), "f").call(2, 3));
    }
}
