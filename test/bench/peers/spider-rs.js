// node spider-rs.js PEERS_FOLDER URL
import { createRequire } from 'node:module'

const [folder, url] = process.argv.slice(2)
const { Website } = createRequire(`${folder}/`)('@spider-rs/spider-rs')

await new Website(url).withRespectRobotsTxt(true).withDelay(0).build().crawl()
