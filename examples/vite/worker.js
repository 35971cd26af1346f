import { generate, route } from "overcell";

self.onmessage = async ({ data }) => {
  const onProgress = ({ stage, done }) => self.postMessage(`${stage} ${Math.round(100 * done)}%`);
  const { report } = await route({ ...generate(data), onProgress });
  self.postMessage(`${report.nets - report.unrouted.length} of ${report.nets} nets routed.`);
};
