// Routing in a worker keeps the page responsive.
const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
worker.onmessage = ({ data }) => {
  document.querySelector("output").value = data;
};
worker.postMessage({ nets: 3000, seed: 1 });
