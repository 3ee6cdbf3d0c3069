# scrapy runspider scrapy_site.py -a url=URL -o records.jsonl
import re
from urllib.parse import urljoin

from scrapy import Request, Spider
from scrapy.http import HtmlResponse
from scrapy.linkextractors import LinkExtractor


class Site(Spider):
    name = "site"
    custom_settings = {
        "CONCURRENT_REQUESTS": 16,
        "CONCURRENT_REQUESTS_PER_DOMAIN": 16,
        "COOKIES_ENABLED": False,  # The cookie code downloads the public suffix list.
        "LOG_LEVEL": "ERROR",
        "ROBOTSTXT_OBEY": True,
        "TELNETCONSOLE_ENABLED": False,
    }

    def start_requests(self):
        self.links = LinkExtractor(allow="^" + re.escape(urljoin(self.url, "/")))
        yield Request(self.url)

    def parse(self, response):
        if isinstance(response, HtmlResponse):
            yield {"url": response.url, "title": response.css("title::text").get()}
            yield from response.follow_all(self.links.extract_links(response))
