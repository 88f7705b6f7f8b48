/* How a function crosses between WebAssembly and the TypeScript around it. */
#ifndef FRONTENDS_WEB_HOST_LINKAGE_H
#define FRONTENDS_WEB_HOST_LINKAGE_H

#ifdef __wasm__
#define IMPORT(name) __attribute__((import_module("host"), import_name(#name)))
#define EXPORT(name) __attribute__((export_name(#name)))
#else /* for the static analysers */
#define IMPORT(name)
#define EXPORT(name)
#endif

#endif
