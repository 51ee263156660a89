import type { InputLibrary } from '../../sandbox/isolate/input-reader.js';
import { DataReader } from './data-reader.js';
import type { SoapPlan } from './soap-plan.js';

const soapInput: InputLibrary = (planJson) => {
  const plan = JSON.parse(planJson) as SoapPlan;
  const readers = plan.messages.map((message) => new DataReader(plan, message));
  return (view, operation, { soapParts }) => {
    const reader = readers[operation as number];
    if (!reader || !soapParts) return null;
    return view === 'input' ? reader.body(soapParts) : reader.headers(soapParts);
  };
};

export default soapInput;
