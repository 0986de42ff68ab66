// What the Vulkan loader opens. It starts a JVM, or joins the one in the process, and asks Java for every entry point.
// The files that it reads lie beside it: see Installation.java.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <jni.h>
#include <libgen.h>
#include <limits.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#define JNI(function, ...) (*env)->function(env, __VA_ARGS__)
#define ENTRY "dev/lanewise/cli/exec/DriverMain"

static void *(*get_proc)(void *instance, const char *name);
static char folder[PATH_MAX];
static JavaVM *vm;
static int forked;

static char *beside(const char *prefix, const char *file) {
  static char text[PATH_MAX + 64];
  snprintf(text, sizeof text, "%s%s/%s", prefix, folder, file);
  return text;
}

// The JVM passes on the signals that are not its own, so a crash ends the program as it would without us.
static void take_default_action(int signal) {
  syscall(SYS_rt_sigaction, signal, (long[4]){0}, NULL, 8);
  raise(signal);
}

static jint stay_attached(JavaVM *unused) { return (void)unused, JNI_OK; }

// A forked child has none of the JVM's threads. Its exit would detach from the JVM, and wait for them.
static void after_fork(void) {
  static struct JNIInvokeInterface_ functions;
  functions = **vm;
  functions.DetachCurrentThread = stay_attached;
  *vm = &functions;
  forked = 1;
}

static void create(JNIEnv **env) {
  void *library = dlopen(beside("", "libjvm.so"), RTLD_NOW | RTLD_GLOBAL);
  jint (*create_vm)(JavaVM **, JNIEnv **, void *) = library ? dlsym(library, "JNI_CreateJavaVM") : NULL;
  for (const int *signal = (const int[]){SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGPIPE, SIGXFSZ, 0}; *signal; signal++) {
    struct sigaction old;
    if (!sigaction(*signal, NULL, &old) && old.sa_handler == SIG_DFL)
      sigaction(*signal, &(struct sigaction){.sa_handler = take_default_action}, NULL);
  }
  JavaVMOption option = {beside("-XX:VMOptionsFile=", "jvm.options"), NULL};
  char *locale = strdup(setlocale(LC_ALL, NULL));  // Starting a JVM changes it.
  if (!create_vm || create_vm(&vm, env, &(JavaVMInitArgs){JNI_VERSION_10, 1, &option, JNI_FALSE})) vm = NULL;
  setlocale(LC_ALL, locale);
  free(locale);
}

// In a program's own JVM, our classes get a class loader that sees none of the program's.
static jclass load_apart(JNIEnv *env) {
  jclass files = JNI(FindClass, "java/io/File"), urls = JNI(FindClass, "java/net/URL"), loaders = JNI(FindClass, "java/net/URLClassLoader");
  jobject file = JNI(NewObject, files, JNI(GetMethodID, files, "<init>", "(Ljava/lang/String;)V"), JNI(NewStringUTF, beside("", "class-path.jar")));
  jobject path = JNI(NewObjectArray, 1, urls, JNI(CallObjectMethod, file, JNI(GetMethodID, files, "toURL", "()Ljava/net/URL;")));
  jobject loader = JNI(NewObject, loaders, JNI(GetMethodID, loaders, "<init>", "([Ljava/net/URL;Ljava/lang/ClassLoader;)V"), path, NULL);
  char name[] = ENTRY;
  for (char *slash; (slash = strchr(name, '/'));) *slash = '.';
  return JNI(CallObjectMethod, loader, JNI(GetMethodID, loaders, "loadClass", "(Ljava/lang/String;)Ljava/lang/Class;"), JNI(NewStringUTF, name));
}

static void *start(void *unused) {
  Dl_info self;
  if (dladdr(folder, &self) && realpath(self.dli_fname, folder)) dirname(folder);
  void *running = dlopen("libjvm.so", RTLD_NOW | RTLD_NOLOAD);
  jint (*created)(JavaVM **, jsize, jsize *) = running ? dlsym(running, "JNI_GetCreatedJavaVMs") : NULL;
  JNIEnv *env = NULL;
  jsize joined = 0;
  if (created && !created(&vm, 1, &joined) && joined) (*vm)->AttachCurrentThreadAsDaemon(vm, (void **)&env, NULL);
  else create(&env);
  if (vm && env) {
    jclass entry = joined ? load_apart(env) : JNI(FindClass, ENTRY);
    jmethodID method = entry ? JNI(GetStaticMethodID, entry, "start", "(Ljava/lang/String;)J") : NULL;
    if (method) get_proc = (void *)(intptr_t)JNI(CallStaticLongMethod, entry, method, JNI(NewStringUTF, folder));
    (*env)->ExceptionClear(env);
    (*vm)->DetachCurrentThread(vm);
    pthread_atfork(NULL, NULL, after_fork);
  }
  if (!get_proc)
    fprintf(stderr, "lanewise: the driver cannot start: %s\n", joined ? "a program that is itself a JVM must run on Java 25 or later"
        : "run `lanewise driver` again if Lanewise or the JDK has moved or changed");
  return unused;
}

// The caller's stack may be too small to start a JVM on.
static void start_on_own_thread(void) {
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, 8 << 20);
  if (!pthread_create(&thread, &attributes, start, NULL)) pthread_join(thread, NULL);
}

void *vk_icdGetInstanceProcAddr(void *instance, const char *name) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, start_on_own_thread);
  if (forked == 1 && forked++) fputs("lanewise: a process that forks after it has used Vulkan must exec before its child can\n", stderr);
  return get_proc && !forked ? get_proc(instance, name) : NULL;
}

void *vk_icdGetPhysicalDeviceProcAddr(void *instance, const char *name) {
  void *(*get)(void *, const char *) = vk_icdGetInstanceProcAddr(NULL, "vk_icdGetPhysicalDeviceProcAddr");
  return get ? get(instance, name) : NULL;
}

int32_t vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
  if (*version > 5) *version = 5;
  return 0;
}
